#pragma once
// The parts of a case that have readers of their own.

#include "riskbound/cases/table_context.hpp"
#include "riskbound/models/building_fire.hpp"
#include "riskbound/models/launch.hpp"

namespace riskbound {

/// What every part's reader needs.
struct Reading {
  Values& values;
  FileReader& files;
  std::filesystem::path folder;  ///< of the case file

  /// The file that `entry` names. Backslashes, as Windows writes them, part folders too.
  [[nodiscard]] std::filesystem::path path_of(const Entry& entry) const;
  [[nodiscard]] std::string text_of(const Entry& entry) const {
    return files.read(path_of(entry), entry.source, FileReader::most_data_megabytes);
  }
  [[nodiscard]] Notes& notes() const { return values.loaded().notes; }
};

Case case_from(Entry root, const std::filesystem::path& folder, FileReader files,
               const LoadOptions& options);

/// Puts `input` in the case's [inputs], in place of any of that name.
void set_input(Entry& root, Entry input);
/// From "NAME=VALUE". `origin` names the option in messages.
Entry setting_from(const std::string& text, const std::string& origin);

std::vector<Limit> read_limits(const Entry& root, Values& values);
std::shared_ptr<Launch> read_launch(const Entry& root, const Reading& reading);
/// For a launch that is built: notes the failures that add nothing, and places that are all remote.
void note_launch_gaps(Case& loaded);
ImpactTable read_impacts(const Entry& debris, const std::string& owner, const Reading& reading);
/// The keys that may stand for a column of an impact table.
std::vector<std::string> impact_keys();
std::vector<Place> read_places(const Entry& root, const std::optional<Frame>& frame,
                               const Reading& reading);
BuildingExtras read_building(const Entry& root, const Reading& reading);
/// The last safe and the first unsafe time in a simulator's output, in seconds.
std::pair<Rational, Rational> read_fire_output(const Entry& table, const Reading& reading);

}  // namespace riskbound
