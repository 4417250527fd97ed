#include "cases/zip_writer.hpp"

#include <zlib.h>

namespace riskbound::portal {
namespace {

std::string two_bytes(std::size_t x) { return {static_cast<char>(x), static_cast<char>(x >> 8)}; }
std::string four_bytes(std::size_t x) { return two_bytes(x) + two_bytes(x >> 16); }

}  // namespace

// The records are those of PKWARE's APPNOTE.TXT, 4.3.7, 4.3.12 and 4.3.16.

void ZipWriter::add(const std::string& name, std::string_view content) {
  constexpr int version = 20;
  constexpr int utf8_names = 1 << 11;
  constexpr int first_day = 33;  // 1 January 1980
  const std::string description =
      two_bytes(version) + two_bytes(utf8_names) + four_bytes(0) + two_bytes(first_day) +
      four_bytes(crc32_z(0, reinterpret_cast<const Bytef*>(content.data()), content.size())) +
      four_bytes(content.size()) + four_bytes(content.size()) + two_bytes(name.size()) +
      two_bytes(0);
  directory_ += "PK\1\2" + two_bytes(version) + description + std::string(10, '\0') +
                four_bytes(members_.size()) + name;
  members_.append("PK\3\4" + description + name).append(content);
  ++count_;
}

std::string ZipWriter::finish() && {
  const std::string end = "PK\5\6" + four_bytes(0) + two_bytes(count_) + two_bytes(count_) +
                          four_bytes(directory_.size()) + four_bytes(members_.size()) +
                          two_bytes(0);
  return std::move(members_.append(directory_ + end));
}

}  // namespace riskbound::portal
