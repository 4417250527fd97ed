#include "store/schema.hpp"

#include "riskbound/interval/error.hpp"

namespace riskbound::portal {
namespace {

constexpr int application_id = 0x5269736B;  // "Risk"

// Each step leads from the version that is its index to the next. A released step never changes.
// Times are in seconds since 1970.
constexpr std::array migrations = {R"sql(
CREATE TABLE accounts (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL,
  folded_name TEXT NOT NULL UNIQUE,
  roles INTEGER NOT NULL,  -- the sum of: 1 owner, 2 reviewer, 4 administrator
  is_disabled INTEGER NOT NULL DEFAULT 0,
  password_hash TEXT NOT NULL,
  password_kind TEXT NOT NULL CHECK (password_kind IN ('first', 'temporary', 'own'))) STRICT;
CREATE TABLE sessions (
  cookie_hash TEXT PRIMARY KEY,
  account INTEGER NOT NULL REFERENCES accounts,
  token TEXT NOT NULL,
  expires INTEGER NOT NULL) STRICT;

CREATE TABLE cases (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  account INTEGER NOT NULL REFERENCES accounts,
  state TEXT NOT NULL CHECK (state IN ('draft', 'submitted', 'trial')),
  revision INTEGER NOT NULL DEFAULT 0,  -- grows with each change to its files
  origin INTEGER REFERENCES cases,      -- the submitted case that it is a copy of
  template TEXT NOT NULL DEFAULT '',
  examples TEXT NOT NULL DEFAULT '[]',  -- JSON: what is still as in that template
  title TEXT NOT NULL DEFAULT '',
  model TEXT NOT NULL DEFAULT 'formulas',
  type TEXT NOT NULL DEFAULT '',
  district TEXT NOT NULL DEFAULT '',
  address TEXT NOT NULL DEFAULT '',
  latitude REAL,
  longitude REAL,
  bytes INTEGER NOT NULL DEFAULT 0,
  changed INTEGER NOT NULL) STRICT;
CREATE INDEX cases_of_account ON cases (account, changed, id, state, bytes);
CREATE INDEX cases_of_origin ON cases (origin);
-- Copies of a case share these.
CREATE TABLE contents (id INTEGER PRIMARY KEY, bytes BLOB NOT NULL) STRICT;
CREATE TABLE files (
  case_id INTEGER NOT NULL REFERENCES cases ON DELETE CASCADE,
  name TEXT NOT NULL,
  size INTEGER NOT NULL,
  digest TEXT NOT NULL,  -- BLAKE2b-256
  content INTEGER NOT NULL REFERENCES contents,
  PRIMARY KEY (case_id, name)) STRICT;
CREATE INDEX files_of_content ON files (content);
CREATE TRIGGER unused_content AFTER DELETE ON files
  WHEN NOT EXISTS (SELECT 1 FROM files WHERE content = old.content)
  BEGIN DELETE FROM contents WHERE id = old.content; END;

-- Only ever of a case's present revision.
CREATE TABLE results (
  case_id INTEGER PRIMARY KEY REFERENCES cases ON DELETE CASCADE,
  standing TEXT,  -- JSON
  summary TEXT NOT NULL) STRICT;
CREATE TABLE outputs (
  case_id INTEGER NOT NULL REFERENCES results ON DELETE CASCADE,
  name TEXT NOT NULL,
  size INTEGER NOT NULL,
  content BLOB NOT NULL,  -- by zlib, of that many bytes
  PRIMARY KEY (case_id, name)) STRICT;

CREATE TABLE submissions (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  case_id INTEGER NOT NULL UNIQUE REFERENCES results,
  time INTEGER NOT NULL) STRICT;
CREATE TABLE decisions (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  case_id INTEGER NOT NULL REFERENCES submissions (case_id),
  reviewer INTEGER NOT NULL REFERENCES accounts,
  decision TEXT NOT NULL CHECK (decision IN ('accepted', 'rejected', 'returned')),
  comment TEXT NOT NULL,
  time INTEGER NOT NULL) STRICT;
CREATE INDEX decisions_of_case ON decisions (case_id);

-- At most one row.
CREATE TABLE backdrop (id INTEGER PRIMARY KEY AUTOINCREMENT, geojson BLOB NOT NULL) STRICT;

-- The routes refuse these first. The keys of `submissions` keep the case and its result.
CREATE TRIGGER frozen_case BEFORE UPDATE ON cases WHEN old.state = 'submitted'
  BEGIN SELECT raise(ABORT, 'a submitted case is frozen'); END;
CREATE TRIGGER frozen_new_file BEFORE INSERT ON files
  WHEN (SELECT state FROM cases WHERE id = new.case_id) = 'submitted'
  BEGIN SELECT raise(ABORT, 'a submitted case is frozen'); END;
CREATE TRIGGER frozen_file BEFORE UPDATE ON files
  WHEN (SELECT state FROM cases WHERE id = old.case_id) = 'submitted'
  BEGIN SELECT raise(ABORT, 'a submitted case is frozen'); END;
CREATE TRIGGER frozen_old_file BEFORE DELETE ON files
  WHEN (SELECT state FROM cases WHERE id = old.case_id) = 'submitted'
  BEGIN SELECT raise(ABORT, 'a submitted case is frozen'); END;
)sql"};

}  // namespace

int checked_version(Database& database) {
  if (database.value("SELECT count(*) FROM sqlite_schema") == 0) return 0;
  const int version = database.value("PRAGMA user_version");
  if (database.value("PRAGMA application_id") != application_id || version < 1)
    throw InputError("this is not a database of the portal");
  if (version > std::ssize(migrations))
    throw InputError("this database has version " + std::to_string(version) +
                     ", from a later riskbound. This one reads up to version " +
                     std::to_string(migrations.size()));
  return version;
}

void migrate(Database& database) {
  checked_version(database);  // before anything is written
  database.run("PRAGMA journal_mode = WAL");
  Transaction transaction(database, Transaction::Kind::writing);
  for (std::size_t step = checked_version(database); step < migrations.size(); ++step) {
    database.run_script(migrations[step]);
    database.run("PRAGMA user_version = " + std::to_string(step + 1));
    database.run("PRAGMA application_id = " + std::to_string(application_id));
  }
  transaction.commit();
}

}  // namespace riskbound::portal
