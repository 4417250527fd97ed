#pragma once

#include "store/database.hpp"

namespace riskbound::portal {

/// The folder of a portal that is serving. Only this user can read what is made in it.
class DataFolder {
 public:
  /// Makes it if need be, and migrates its database. Throws InputError if a portal is using it.
  explicit DataFolder(const std::filesystem::path& folder);
  DataFolder(const DataFolder&) = delete;
  DataFolder& operator=(const DataFolder&) = delete;
  ~DataFolder();

  const std::filesystem::path database;
  const std::filesystem::path jobs;  ///< for files that are lost with no harm

 private:
  int lock_ = -1;
  std::optional<Database> held_;  ///< the last connection to close folds the log into the file
};

/// Throws InputError if the folder has no database that this release can read.
Database open_existing(const std::filesystem::path& folder);

/// The copy is of one moment, and is checked. It is written whole or not at all, over no file.
void back_up(Database& database, const std::filesystem::path& file);

}  // namespace riskbound::portal
