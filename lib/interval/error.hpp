#pragma once

#include <stdexcept>
#include <string>
#include <utility>

namespace riskbound {

/// Where a piece of input came from. `line` is 0 where it is unknown.
struct Source {
  std::string file;
  int line = 0;

  /// "file:line: ", or as much of it as is known.
  [[nodiscard]] std::string prefix() const {
    if (file.empty()) return "";
    return file + (line > 0 ? ":" + std::to_string(line) : "") + ": ";
  }
};

/// Bad input or usage. `what()` gives the place and the cause.
class InputError : public std::runtime_error {
 public:
  explicit InputError(const std::string& cause) : InputError(Source{}, cause) {}
  InputError(Source source, const std::string& cause)
      : std::runtime_error(source.prefix() + cause), source_(std::move(source)), cause_(cause) {}

  [[nodiscard]] const Source& source() const { return source_; }
  [[nodiscard]] const std::string& cause() const { return cause_; }

 private:
  Source source_;
  std::string cause_;
};

/// Runs `work`, and gives `source` to any InputError that has no place yet.
template <class Work>
decltype(auto) located(const Source& source, Work&& work) {
  try {
    return work();
  } catch (const InputError& error) {
    if (!error.source().file.empty()) throw;
    throw InputError(source, error.cause());
  }
}

}  // namespace riskbound
