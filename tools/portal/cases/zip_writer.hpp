#pragma once

#include <string>

namespace riskbound::portal {

/// A zip archive whose members are stored as they are. It must stay under 4 GB.
class ZipWriter {
 public:
  /// `name` is UTF-8.
  void add(const std::string& name, std::string_view content);
  [[nodiscard]] std::string finish() &&;

 private:
  std::string members_;
  std::string directory_;
  std::size_t count_ = 0;
};

}  // namespace riskbound::portal
