#pragma once

#include <filesystem>
#include <mutex>

#include "values.hpp"

struct sqlite3;

namespace riskbound::portal {

/// Bytes that need not be text.
struct Blob {
  std::string_view bytes;
};

/// For a `?` of a statement. It owns no blob.
struct Parameter {
  template <class Value>
  Parameter(const Value& given) : value(given) {}
  Parameter(Blob given) : blob(given) {}

  Json value;
  std::optional<Blob> blob;
};
using Parameters = std::initializer_list<Parameter>;

/// A connection, for one thread. Each method throws std::runtime_error if SQLite fails.
class Database {
 public:
  /// The file must exist.
  explicit Database(const std::filesystem::path& file);

  /// A list of objects, by the names of the columns. A blob is a string.
  Json rows(const std::string& sql, Parameters parameters = {});
  /// The first of them, or null.
  Json row(const std::string& sql, Parameters parameters = {});
  /// Of a statement that has one column; null if it has no row.
  Json value(const std::string& sql, Parameters parameters = {});
  void run(const std::string& sql, Parameters parameters = {}) { rows(sql, parameters); }
  void run_script(const char* sql);

 private:
  [[noreturn]] void fail() const;

  std::unique_ptr<sqlite3, int (*)(sqlite3*)> connection_;
};

/// All of it is on the disk once `commit` returns, and none of it otherwise.
class Transaction {
 public:
  enum class Kind { reading, writing };

  Transaction(Database& database, Kind kind);
  Transaction(const Transaction&) = delete;
  Transaction& operator=(const Transaction&) = delete;
  ~Transaction();

  void commit();
  /// It goes on as one that reads just what it wrote, and lets the next writer in.
  void commit_writes();

 private:
  Database& database_;
  std::unique_lock<std::mutex> turn_;
  bool is_open_ = true;
};

}  // namespace riskbound::portal
