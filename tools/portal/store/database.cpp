#include "store/database.hpp"

#include <sqlite3.h>

namespace riskbound::portal {
namespace {

int bind_parameter(sqlite3_stmt* statement, int index, const Parameter& parameter) {
  const Json& value = parameter.value;
  if (parameter.blob) {
    const std::string_view bytes = parameter.blob->bytes;
    return sqlite3_bind_blob64(statement, index, bytes.empty() ? "" : bytes.data(), bytes.size(),
                               SQLITE_STATIC);
  }
  if (value.is_null()) return sqlite3_bind_null(statement, index);
  if (value.is_boolean()) return sqlite3_bind_int(statement, index, value == true ? 1 : 0);
  if (value.is_number_integer()) return sqlite3_bind_int64(statement, index, value.get<Id>());
  if (value.is_number()) return sqlite3_bind_double(statement, index, value.get<double>());
  const auto& text = value.get_ref<const std::string&>();
  return sqlite3_bind_text64(statement, index, text.data(), text.size(), SQLITE_STATIC,
                             SQLITE_UTF8);
}

Json column_value(sqlite3_stmt* statement, int column) {
  switch (sqlite3_column_type(statement, column)) {
    case SQLITE_NULL:
      return nullptr;
    case SQLITE_INTEGER:
      return Id{sqlite3_column_int64(statement, column)};
    case SQLITE_FLOAT:
      return sqlite3_column_double(statement, column);
    default:
      const auto* bytes = static_cast<const char*>(sqlite3_column_blob(statement, column));
      return std::string(bytes, bytes + sqlite3_column_bytes(statement, column));
  }
}

}  // namespace

Database::Database(const std::filesystem::path& file) : connection_(nullptr, sqlite3_close) {
  constexpr int most_wait_ms = 20000;
  sqlite3* opened = nullptr;
  const int code = sqlite3_open_v2(std::filesystem::absolute(file).c_str(), &opened,
                                   SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, nullptr);
  connection_.reset(opened);
  if (code != SQLITE_OK) fail();
  sqlite3_busy_timeout(opened, most_wait_ms);
  run_script("PRAGMA foreign_keys = ON; PRAGMA synchronous = FULL");
}

void Database::fail() const {
  throw std::runtime_error(std::string("the database says: ") + sqlite3_errmsg(connection_.get()));
}

Json Database::rows(const std::string& sql, Parameters parameters) {
  sqlite3_stmt* statement = nullptr;
  if (sqlite3_prepare_v2(connection_.get(), sql.c_str(), -1, &statement, nullptr) != SQLITE_OK)
    fail();
  const std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> owner(statement, sqlite3_finalize);
  int index = 0;
  for (const Parameter& parameter : parameters) {
    if (bind_parameter(statement, ++index, parameter) != SQLITE_OK) fail();
  }
  Json found = Json::array();
  int code = SQLITE_ROW;
  while ((code = sqlite3_step(statement)) == SQLITE_ROW) {
    Json& fields = found.emplace_back(Json::object());
    for (int column = 0; column < sqlite3_column_count(statement); ++column)
      fields[sqlite3_column_name(statement, column)] = column_value(statement, column);
  }
  if (code != SQLITE_DONE) fail();
  return found;
}

Json Database::row(const std::string& sql, Parameters parameters) {
  Json found = rows(sql, parameters);
  return std::move(found[0]);
}

Json Database::value(const std::string& sql, Parameters parameters) {
  Json found = row(sql, parameters);
  return found.is_null() ? Json() : std::move(found.front());
}

void Database::run_script(const char* sql) {
  if (sqlite3_exec(connection_.get(), sql, nullptr, nullptr, nullptr) != SQLITE_OK) fail();
}

Transaction::Transaction(Database& database, Kind kind) : database_(database) {
  // SQLite's own way to wait for another writer is to sleep, ever longer.
  static std::mutex writers;
  if (kind == Kind::writing) turn_ = std::unique_lock(writers);
  database_.run_script(kind == Kind::writing ? "BEGIN IMMEDIATE" : "BEGIN");
}

Transaction::~Transaction() {
  try {
    if (is_open_) database_.run_script("ROLLBACK");
  } catch (const std::exception&) {
    // After some errors, such as a full disk, SQLite has rolled back already.
  }
}

void Transaction::commit_writes() {
  if (!turn_) return;
  database_.run_script("COMMIT; BEGIN; SELECT 1 FROM accounts LIMIT 1");
  turn_.unlock();
}

void Transaction::commit() {
  database_.run_script("COMMIT");
  is_open_ = false;
  if (turn_) turn_.unlock();
}

}  // namespace riskbound::portal
