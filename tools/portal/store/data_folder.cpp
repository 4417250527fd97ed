#include "store/data_folder.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cstring>

#include "riskbound/interval/error.hpp"
#include "store/schema.hpp"

namespace riskbound::portal {
namespace {

namespace fs = std::filesystem;

constexpr const char* database_name = "portal.sqlite";

[[noreturn]] void refuse_to_write(const fs::path& path, int error = errno) {
  throw InputError("cannot write '" + path.string() + "': " + std::strerror(error));
}

/// Gives the file's name to what SQLite says of it.
void naming(const fs::path& file, const std::function<void()>& work) {
  try {
    work();
  } catch (const std::runtime_error& error) {
    throw InputError({file.string()}, error.what());
  }
}

void flush_to_disk(const fs::path& path) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  const int error = fsync(descriptor) == 0 ? 0 : errno;
  close(descriptor);
  if (error != 0) refuse_to_write(path, error);
}

}  // namespace

DataFolder::DataFolder(const fs::path& folder)
    : database(fs::absolute(folder / database_name)), jobs(fs::absolute(folder / "portal-jobs")) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) refuse_to_write(folder, error.value());
  lock_ = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (lock_ < 0) refuse_to_write(folder);
  if (flock(lock_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    throw InputError({folder.string()}, "another portal is serving from this folder");
  const int file = open(database.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR);
  if (file < 0) refuse_to_write(database);
  close(file);
  naming(database, [&] { migrate(held_.emplace(database)); });
  fs::remove_all(jobs);
  fs::create_directory(jobs);
}

DataFolder::~DataFolder() {
  std::error_code ignored;
  fs::remove_all(jobs, ignored);
  held_.reset();
  close(lock_);
}

Database open_existing(const fs::path& folder) {
  const fs::path file = folder / database_name;
  std::optional<Database> database;
  naming(file, [&] {
    if (!fs::exists(file) || checked_version(database.emplace(file)) == 0)
      throw InputError("there is no portal here. Name its folder with --data");
  });
  return std::move(*database);
}

void back_up(Database& database, const fs::path& file) {
  if (fs::exists(fs::symlink_status(file))) refuse_to_write(file, EEXIST);
  std::string draft = fs::absolute(file).string() + ".XXXXXX";
  const int descriptor = mkstemp(draft.data());
  if (descriptor < 0) refuse_to_write(file);
  close(descriptor);
  try {
    naming(file, [&] {
      database.run("VACUUM INTO ?", {draft});
      Database copy(draft);
      copy.run("DELETE FROM sessions");  // or a restored portal would let in those who had left
      if (copy.value("PRAGMA integrity_check") != "ok") throw InputError("the copy is damaged");
    });
    flush_to_disk(draft);
    fs::rename(draft, file);
  } catch (...) {
    unlink(draft.c_str());
    throw;
  }
  flush_to_disk(fs::path(draft).parent_path());
}

}  // namespace riskbound::portal
