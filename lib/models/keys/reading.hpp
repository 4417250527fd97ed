#pragma once

#include "riskbound/expression/effort.hpp"
#include "riskbound/formats/text.hpp"
#include "riskbound/models/keys/table_context.hpp"

namespace riskbound {

/// What a model needs to read the tables and files of a case.
struct Reading {
  Values& values;
  FileReader& files;
  std::filesystem::path folder;  ///< of the case file
  Deadline deadline;             ///< for fits and their checks
  std::uint64_t seed = 1;
  bool only_own_files = false;

  /// The file that `entry` names. Backslashes, as Windows writes them, part folders too.
  [[nodiscard]] std::filesystem::path path_of(const Entry& entry) const {
    std::string name = entry.name();
    if (only_own_files) return own_file(entry, name);
    std::error_code ignored;
    if (!std::filesystem::exists(folder / name, ignored)) std::ranges::replace(name, '\\', '/');
    return folder / name;
  }
  [[nodiscard]] std::string text_of(const Entry& entry) const {
    return files.read(path_of(entry), entry.source, FileReader::most_data_megabytes);
  }
  [[nodiscard]] Notes& notes() const { return values.loaded().notes; }

 private:
  /// The name is judged before the disk is asked, so no message tells what exists elsewhere.
  [[nodiscard]] std::filesystem::path own_file(const Entry& entry, std::string name) const {
    std::ranges::replace(name, '\\', '/');
    if (name.starts_with("./")) name.erase(0, 2);
    if (name.find('/') != std::string::npos)
      entry.fail(in_quotes(entry.text) +
                 " names a folder, and this case can use only its own files. Add the file to the "
                 "case, and write its name alone");
    std::error_code ignored;
    if (!std::filesystem::is_regular_file(std::filesystem::symlink_status(folder / name, ignored)))
      entry.fail("the case has no file named " + in_quotes(name) + ". Add it to the case's files");
    return folder / name;
  }
};

}  // namespace riskbound
