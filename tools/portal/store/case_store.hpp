#pragma once
// Cases, with their files and results. Whatever writes is called within a transaction.

#include "store/database.hpp"

namespace riskbound::portal {

/// The columns of the case, with its `owner`'s name; null if there is none.
Json case_row(Database& database, Id id);

inline Json examples_of(const Json& case_row) {
  return Json::parse(case_row["examples"].get<std::string>());
}

/// Null if there is none.
Json file_content(Database& database, Id id, const std::string& name);

/// These two start a new revision, which has no result. They throw Refusal for a name that is not
/// allowed, or too many files.
void put_file(Database& database, Id id, const std::string& name, std::string_view content);
void remove_file(Database& database, Id id, const std::string& name);

/// A new case of `account`, with the files and details of `original`, which is its row.
Id copy_case(Database& database, const Json& original, Id account, const std::string& state);

/// Throws Refusal if the account keeps more than that.
void check_storage(Database& database, Id account, int most_megabytes);

/// A document of a result. They are most of the database, and so are kept compressed.
struct PackedOutput {
  PackedOutput(std::string output_name, std::string_view content);

  std::string name;
  std::size_t size;
  std::string packed;
};

/// Nothing if there is none.
std::optional<std::string> output_content(Database& database, Id id, const std::string& name);

/// What a job made.
struct JobResult {  // NOLINT(bugprone-exception-escape): it misreads how a null Json is made
  Json summary;
  std::vector<PackedOutput> outputs;
  bool is_finished = false;  ///< otherwise any problem may be the computer's, and not the case's
};

/// It does nothing if the case has since been changed, submitted or deleted.
void keep_result(Database& database, Id id, Id revision, const JobResult& result);

}  // namespace riskbound::portal
