#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstring>
#include <list>

#include "riskbound/report/report.hpp"

namespace riskbound {
namespace {

/// A file written beside its target, and put in its place only once it is whole.
class StagedFile {
 public:
  StagedFile(const std::filesystem::path& target, std::string_view content)
      : name_(target), target_(target), content_(content) {
    struct stat status {};
    const bool exists = ::stat(target.c_str(), &status) == 0;
    if (exists && S_ISDIR(status.st_mode)) fail(EISDIR);
    if (exists && ::access(target.c_str(), W_OK) != 0) fail(errno);
    if (exists && !S_ISREG(status.st_mode)) return;  // a device or a pipe, written at the end
    std::error_code ignored;
    if (exists) target_ = std::filesystem::canonical(target, ignored);
    static std::atomic<unsigned> serial = 0;
    const auto staged = target_.parent_path() / (".riskbound-" + std::to_string(::getpid()) + "-" +
                                                 std::to_string(serial++));
    const int file = ::open(staged.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (file < 0) fail(errno);
    if (exists) ::fchmod(file, status.st_mode & 0777);
    if (const int error = write_and_close(file, true); error != 0) {
      ::unlink(staged.c_str());
      fail(error);
    }
    staged_ = staged;
  }
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;
  ~StagedFile() {
    if (!staged_.empty()) ::unlink(staged_.c_str());
  }

  [[nodiscard]] bool is_direct() const { return staged_.empty(); }

  void commit() {
    if (is_direct()) {
      const int file = ::open(target_.c_str(), O_WRONLY | O_CLOEXEC);
      if (const int error = file < 0 ? errno : write_and_close(file, false); error != 0)
        fail(error);
    } else if (::rename(staged_.c_str(), target_.c_str()) != 0) {
      fail(errno);
    }
  }

 private:
  [[noreturn]] void fail(int error) const {
    throw InputError("cannot write '" + name_.string() + "': " + std::strerror(error));
  }

  /// The error number, or 0.
  [[nodiscard]] int write_and_close(int file, bool sync) const {
    int error = 0;
    for (std::string_view rest = content_; !rest.empty() && error == 0;) {
      const ssize_t count = ::write(file, rest.data(), rest.size());
      if (count >= 0) rest.remove_prefix(count);
      if (count < 0 && errno != EINTR) error = errno;
    }
    if (error == 0 && sync && ::fsync(file) != 0) error = errno;
    if (::close(file) != 0 && error == 0) error = errno;
    return error;
  }

  std::filesystem::path name_;
  std::filesystem::path target_;
  std::filesystem::path staged_;
  std::string_view content_;
};

}  // namespace

std::string_view version() { return RISKBOUND_VERSION; }

void write_files(const std::vector<std::pair<std::filesystem::path, std::string>>& files) {
  std::list<StagedFile> staged;
  for (const auto& [path, content] : files) staged.emplace_back(path, content);
  for (const bool direct : {true, false}) {  // what can still fail goes first
    for (StagedFile& file : staged) {
      if (file.is_direct() == direct) file.commit();
    }
  }
}

}  // namespace riskbound
