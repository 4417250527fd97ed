#pragma once
// What a model of a building hands to its declaration. Metres and seconds.

#include "riskbound/models/view.hpp"

namespace riskbound {

/// One floor, to scale. On the page z grows downward.
struct DrawnFloor {
  struct Room {
    enum class Kind { room, corridor, stairs, stairs_of_other_floor };
    std::string name;
    Kind kind;
    Rect area;
    int people;
  };
  struct Opening {
    std::string words;  ///< as "from 'hall' to outside"
    Point middle;
    Point half;       ///< from its middle to one end
    int exit_number;  ///< from 1; 0 for a door inside
  };

  std::string name;
  std::vector<Room> rooms;
  std::vector<Opening> doors;
};

/// One simulated evacuation, in which all start at time 0 and no way is blocked. Each of its times
/// is to be multiplied by `slowness`.
struct SimulatedDrill {
  struct Traffic {
    std::string from;
    std::string to;
    int exit_number;
    double width;  ///< that counts
    int people;
    double longest_jam;
  };

  Expr slowness;
  std::vector<double> out_times;  ///< of each person, the first first
  /// Those of a far slower run with slightly more or fewer people; empty if none was found.
  std::vector<double> slower_out_times;
  std::vector<Traffic> doors;
};

/// The times of an evacuation, from the start of the fire.
struct EvacuationTimes {
  Expr start;
  Expr last_out;
  std::optional<Expr> allowed;  ///< nothing if each space has its own
  std::optional<SimulatedDrill> drill;
  std::string remark;  ///< sentences on how the method uses them
};

struct Premises {
  std::string method;  ///< a sentence on its source
  Texts facts;         ///< headings, each with its text, on the size of the building
  Texts declared;      ///< names and words of the inputs or quantities that an owner answers for
  Texts steps;         ///< the quantities in the method's order, each with how it is found
  std::vector<DrawnFloor> floors;  ///< those that have a drawn room, from the lowest up
  std::size_t undrawn_rooms = 0;

  std::optional<EvacuationTimes> times;
  std::string why_no_times;  ///< follows "because"

  Rational best_evacuation;  ///< the method's ceiling on the evacuation probability
  /// The risk if no one gets out, for any number of occupants. Empty if the case's own formulas may
  /// use that number: the case must then be loaded again.
  std::function<Expr(const Expr& occupants)> unescaped_risk;
};

}  // namespace riskbound
