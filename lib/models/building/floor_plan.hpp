#pragma once
// Rectangular spaces, joined by doors. In metres.

#include <optional>
#include <string>
#include <vector>

#include "riskbound/interval/error.hpp"

namespace riskbound {

struct RoomType;

/// Where a space is drawn. No result depends on it. On the page, y grows downward.
struct SpaceLayout {
  enum class Runs { right, left, down, up };  ///< from position 0 to the far end

  std::size_t floor = 0;
  double x = 0;  ///< of the top left corner
  double y = 0;
  double wide = 0;  ///< its extent to the right
  double deep = 0;  ///< and down
  Runs runs = Runs::right;

  [[nodiscard]] bool runs_sideways() const { return runs == Runs::right || runs == Runs::left; }
};

/// Stairs go down, or up, from position 0 to the far end.
struct Space {
  enum class Kind { room, corridor, stairs_down, stairs_up };

  std::string name;
  Kind kind = Kind::room;
  double length = 0;
  double width = 0;
  double height = 3;
  int people = 0;
  Source source;
  const RoomType* type = nullptr;  ///< what burns in it, if the case says
  std::optional<SpaceLayout> layout;

  [[nodiscard]] bool is_stairs() const {
    return kind == Kind::stairs_down || kind == Kind::stairs_up;
  }
  /// Whether a door at this position is in an end wall, and not in a side wall.
  [[nodiscard]] bool is_end(double position) const { return position == 0 || position == length; }
};

/// People may pass either way.
struct Door {
  std::size_t from;
  std::optional<std::size_t> to;  ///< nothing for the outside
  double width;
  double from_position;  ///< along `from`
  double to_position;
  std::optional<double> from_across;  ///< from one side wall of `from`, if it is known
  std::optional<double> to_across;
};

struct FloorPlan {
  std::vector<Space> spaces;
  std::vector<Door> doors;
  std::vector<std::string> floors;  ///< from the lowest up

  [[nodiscard]] int people() const;
  /// The spaces in which a fire may start. Throws InputError if there is none.
  [[nodiscard]] std::vector<std::size_t> rooms() const;
  /// No more of a door serves than its wall has room for, nor than the spaces beside it are wide.
  [[nodiscard]] double useful_width(const Door& door) const;
  /// For each door: its number among the exits, from 1; or 0 for a door inside.
  [[nodiscard]] std::vector<int> exit_numbers() const;
  /// As "from 'hall' to outside".
  [[nodiscard]] std::string words_for(const Door& door) const;
};

}  // namespace riskbound
