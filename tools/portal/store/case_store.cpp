#include "store/case_store.hpp"

#include <zlib.h>

#include "job/job.hpp"
#include "riskbound/formats/text.hpp"
#include "store/secrets.hpp"

namespace riskbound::portal {
namespace {

constexpr int most_files = 100;

/// It becomes a file's name in a job's folder, and on the computer of whoever downloads it.
void check_file_name(const std::string& name) {
  constexpr std::size_t most_bytes = 200;
  if (name.empty() || name.size() > most_bytes || !is_utf8(name) || printable(name) != name ||
      name.starts_with('.') || name.find_first_of("/\\:*?\"<>|") != std::string::npos)
    throw Refusal(Status::bad_request,
                  "Rename the file. A name has up to 200 bytes, does not start with a point, and "
                  "has none of / \\ : * ? \" < > |");
}

void count_bytes(Database& database, Id id) {
  constexpr int least_bytes = 4096;  // so that the limit on storage also limits the cases
  database.run(
      "UPDATE cases SET bytes = ?2 + (SELECT total(size) FROM files WHERE case_id = ?1) "
      "+ (SELECT total(length(content)) FROM outputs WHERE case_id = ?1) WHERE id = ?1",
      {id, least_bytes});
}

void start_revision(Database& database, Id id) {
  database.run("UPDATE cases SET revision = revision + 1, changed = ? WHERE id = ?", {now(), id});
  database.run("DELETE FROM results WHERE case_id = ?", {id});
  count_bytes(database, id);
}

}  // namespace

Json case_row(Database& database, Id id) {
  return database.row(
      "SELECT cases.*, name AS owner FROM cases JOIN accounts ON accounts.id = account "
      "WHERE cases.id = ?",
      {id});
}

Json file_content(Database& database, Id id, const std::string& name) {
  return database.value(
      "SELECT bytes FROM files JOIN contents ON id = content WHERE case_id = ? AND name = ?",
      {id, name});
}

void put_file(Database& database, Id id, const std::string& name, std::string_view content) {
  check_file_name(name);
  const Json others =
      database.rows("SELECT name FROM files WHERE case_id = ? AND name != ?", {id, name});
  if (others.size() > most_files)
    throw Refusal(Status::too_large, "A case may have at most 100 files.");
  for (const Json& other : others) {
    if (in_lower_case(other["name"]) == in_lower_case(name))
      throw Refusal(Status::conflict, "The case has a file named " +
                                          in_quotes(other["name"].get<std::string>()) +
                                          ", which differs only in letter case. Rename one.");
  }
  database.run("DELETE FROM files WHERE case_id = ? AND name = ?", {id, name});
  database.run("INSERT INTO contents (bytes) VALUES (?)", {Blob{content}});
  database.run("INSERT INTO files VALUES (?, ?, ?, ?, last_insert_rowid())",
               {id, name, content.size(), digest_of(content)});
  start_revision(database, id);
}

void remove_file(Database& database, Id id, const std::string& name) {
  if (name == case_file) throw Refusal(Status::bad_request, "A case needs its case file.");
  if (database.rows("DELETE FROM files WHERE case_id = ? AND name = ? RETURNING 1", {id, name})
          .empty())
    throw Refusal(Status::not_found, "The case has no such file.");
  start_revision(database, id);
}

Id copy_case(Database& database, const Json& original, Id account, const std::string& state) {
  const std::string kept =
      "template, examples, title, model, type, district, address, latitude, longitude";
  const Id id =
      database.value("INSERT INTO cases (account, state, origin, changed, " + kept +
                         ") SELECT ?, ?, ?, 0, " + kept + " FROM cases WHERE id = ? RETURNING id",
                     {account, state, original[original["state"] == "submitted" ? "id" : "origin"],
                      original["id"]});
  database.run(
      "INSERT INTO files SELECT ?, name, size, digest, content FROM files WHERE case_id = ?",
      {id, original["id"]});
  start_revision(database, id);
  return id;
}

void check_storage(Database& database, Id account, int most_megabytes) {
  const Id bytes = database.value("SELECT sum(bytes) FROM cases WHERE account = ?", {account});
  if (bytes > Id{most_megabytes} << 20)
    throw Refusal(Status::too_large,
                  "Your cases would take more than the limit of " + std::to_string(most_megabytes) +
                      " MB. Delete some, or ask the administrator for more room.");
}

PackedOutput::PackedOutput(std::string output_name, std::string_view content)
    : name(std::move(output_name)), size(content.size()), packed(compressBound(size), '\0') {
  uLongf length = packed.size();
  if (compress(reinterpret_cast<Bytef*>(packed.data()), &length,
               reinterpret_cast<const Bytef*>(content.data()), size) != Z_OK)
    throw std::bad_alloc();
  packed.resize(length);
}

std::optional<std::string> output_content(Database& database, Id id, const std::string& name) {
  const Json row =
      database.row("SELECT size, content FROM outputs WHERE case_id = ? AND name = ?", {id, name});
  if (row.is_null()) return std::nullopt;
  const auto& packed = row["content"].get_ref<const std::string&>();
  uLongf size = row["size"];
  std::string content(size, '\0');
  if (uncompress(reinterpret_cast<Bytef*>(content.data()), &size,
                 reinterpret_cast<const Bytef*>(packed.data()), packed.size()) != Z_OK)
    throw std::runtime_error("a stored document is damaged");
  return content;
}

void keep_result(Database& database, Id id, Id revision, const JobResult& result) {
  const Json row = case_row(database, id);
  if (row.is_null() || row["revision"] != revision || row["state"] == "submitted") return;
  const Json& standing = result.summary.at("standing");
  database.run("DELETE FROM results WHERE case_id = ?", {id});
  database.run(
      "INSERT INTO results VALUES (?, ?, ?)",
      {id, standing.is_null() ? Json() : Json(as_text(standing)), as_text(result.summary)});
  for (const auto& [name, size, packed] : result.outputs)
    database.run("INSERT INTO outputs VALUES (?, ?, ?, ?)", {id, name, size, Blob{packed}});
  count_bytes(database, id);
}

}  // namespace riskbound::portal
