#pragma once
// All that the commands and reports know of a model, beyond its inputs and quantities.

#include "riskbound/expression/model.hpp"
#include "riskbound/geometry/frame.hpp"
#include "riskbound/geometry/grid.hpp"

namespace riskbound {

struct Falls;
struct Premises;

/// One source of a risk.
struct RiskPart {
  std::string name;
  Expr value;
  double from = 0;  ///< s; for a span of time
  double to = 0;
};

/// The same risk, divided in several ways.
struct RiskParts {
  std::vector<RiskPart> places;
  bool omits_places = false;  ///< of very many, only the likeliest are listed
  std::vector<RiskPart> failures;
  std::vector<RiskPart> debris;
  std::vector<RiskPart> times;
  std::vector<RiskPart> fine_times;  ///< shorter spans, for a picture; empty if `times` serves
  std::vector<RiskPart> scenarios;
};

/// The failure mode and the period of flight in which a failure does the most harm.
struct WorstPeriod {
  std::string failure;
  Rational from;  ///< s
  Rational to;
  Interval value;
  double others_at_most;            ///< proved, of every other period of every mode
  std::size_t periods;              ///< in all the modes
  std::vector<std::size_t> inputs;  ///< on which it depends
  Box at;                           ///< the values of the inputs for which this is so

  /// Otherwise another comes too close to be told from it.
  [[nodiscard]] bool is_proved() const { return others_at_most <= value.lower(); }
};

/// A place that has people, or a block of a raster.
struct PlaceAtRisk {
  std::string name;
  Point centre;  ///< in the model's frame
  Interval people;
  std::function<Expr()> risk;
};

/// The places of one risk, in the order of a quick upper bound that holds for all inputs.
class PlaceQueue {
 public:
  PlaceQueue() = default;
  PlaceQueue(const PlaceQueue&) = delete;
  PlaceQueue& operator=(const PlaceQueue&) = delete;
  virtual ~PlaceQueue() = default;

  /// Proved: no place that has not been taken has more risk.
  [[nodiscard]] virtual double ceiling() const = 0;
  /// Nothing once every place left is at most `enough`, or the deadline has passed.
  [[nodiscard]] virtual std::optional<PlaceAtRisk> take(double enough,
                                                        const Deadline& deadline) = 0;
};

struct PlaceRanking {
  std::shared_ptr<PlaceQueue> queue;
  Rational share_of_limit;  ///< every place above it is to be listed
  std::string remark;       ///< on what counts as a place; may be empty
};

/// The ground on which one piece of a class harms a person, over all inputs and times.
struct HarmedArea {
  std::string failure;
  std::string debris;
  Interval pieces;
  Interval area;  ///< m2
};

/// A part of the ground, in the model's frame. What is learnt of it serves its parts.
class GroundCell {
 public:
  GroundCell() = default;
  GroundCell(const GroundCell&) = delete;
  GroundCell& operator=(const GroundCell&) = delete;
  virtual ~GroundCell() = default;

  /// Of the model's inputs. Its enclosures hold the risk to a person at every point of the cell.
  [[nodiscard]] virtual Expr risk() const = 0;
  /// Whether they owe so much to its size that narrower inputs would not help.
  [[nodiscard]] virtual bool is_rough() const = 0;
  /// Whether the inputs leave every point of it on both sides of the level, so that smaller cells
  /// would settle nothing. No proof rests on this.
  [[nodiscard]] virtual bool straddles() const { return false; }
  [[nodiscard]] virtual std::shared_ptr<const GroundCell> part(const Rect& cell) const = 0;
};

struct GroundRisk {
  std::shared_ptr<const GroundCell> whole;  ///< it has only parts, and no risk of its own
  Rect reach;  ///< outside it, the risk is proved under the level that was asked for
  /// If set: the cells that a quick bound does not prove to be at most that level. By the deadline
  /// it may not have tried them all.
  std::function<std::vector<Rect>(const std::vector<Rect>&, const Deadline&)> sift;
};

/// What zones are drawn for, in place of a person.
struct ZoneSubject {
  std::string chance;  ///< as "a ship's chance of being hit"
  std::string basis;   ///< sentences on what it is taken to be
  std::vector<Rational> usual_levels;
  std::function<GroundRisk(double level)> risk;
};

/// Something that is dropped on every flight.
struct PlannedDrop {
  std::string name;
  /// A convex area that holds about so many sigmas of it. Nothing is proved of that.
  std::function<Polygon(double sigmas)> outline;
  /// An area that is proved to miss some piece with at most this chance, for every input.
  std::function<Polygon(double chance)> sure_outline;
  /// The chance that any piece lands outside an area.
  std::function<Expr(const Polygon&)> chance_outside;
};

struct DrawnPlace {
  enum class Kind { populated, asset, boundary };
  std::string name;
  const Shape* shape;  ///< lives as long as the view
  Kind kind;
  const Grid* grid = nullptr;  ///< of a raster, whose shape is empty; lives as long as the view
};

struct GroundPicture {
  std::vector<Path> tracks;  ///< of mean impact points
  Rect reach;                ///< of nearly all the harm
  std::vector<DrawnPlace> places;
  std::vector<std::pair<std::string, Point>> sources;  ///< of harm, where they stay in one place
};

/// How reports speak of a model's ground.
struct GroundTerms {
  std::string risk = "a person's chance of being hit";
  std::string unit;  ///< of that risk
  std::string origin = "the pad";
  Point origin_point;
  bool is_east_north = false;  ///< x is east and z is south; otherwise they follow a track
  std::string basis;           ///< sentences on who that person is taken to be
};

/// The F-N curve: how often an accident kills at least N.
struct DeathCurve {
  std::string name;          ///< with which its quantities' names start
  std::vector<Expr> deaths;  ///< of each accident: the curve falls only there
  std::function<Expr(const Rational& deaths)> frequency_of;
};

/// A quantity that is that curve at one N; or with a power, the highest N^power F from that N up.
struct DeathCurvePart {
  Rational deaths;
  int power = 0;
};

/// A text, and perhaps the name that case files have for the same thing.
struct ListedText {
  ListedText(std::string shown, std::string key = "")
      : text(std::move(shown)), name(std::move(key)) {}
  ListedText(const char* shown) : text(shown) {}

  std::string text;
  std::string name;
};

/// A table of numbers that the verdicts rest on.
struct Listing {
  std::string heading;  ///< may be empty
  std::vector<ListedText> columns;
  std::vector<std::vector<ListedText>> rows;
  std::string remark;  ///< may be empty
};

/// Pairs of a quantity's name and a text.
using Texts = std::vector<std::pair<std::string, std::string>>;

/// A section of a regulation, and what the model has for it.
struct RuleSection {
  std::string number;  ///< as "450.133"
  std::string title;
  std::string answer;  ///< sentences on what is answered
  /// A limit belongs here if its authority names one of these.
  std::vector<std::string> citations;
  std::vector<std::string> quantities;  ///< to be shown even where they have no such limit
  std::vector<std::string> zones;       ///< what they are for, as `zones --for` names it
  bool has_risk_lists = false;
  bool has_worst_period = false;
  std::vector<Listing> listings;
  std::vector<std::string> without_data;  ///< what the case gives nothing for
  std::vector<std::string> unanswered;    ///< what no case can answer
};

struct Rule {
  std::string name;  ///< with which the authority of each of its limits starts
  std::vector<RuleSection> sections;
  Texts unanswered;  ///< the other sections, and their titles
};

/// An input that an owner can change, and so worth trying even where the case gives one value.
struct Lever {
  std::string name;
  std::string unit;
};

class ModelView {
 public:
  ModelView() = default;
  ModelView(const ModelView&) = delete;
  ModelView& operator=(const ModelView&) = delete;
  virtual ~ModelView() = default;

  /// What a quantity is, as "the risk to one person"; empty if its name must serve.
  [[nodiscard]] virtual std::string words_for(const std::string& /*quantity*/) const { return ""; }
  /// If not empty, these words stand in place of the model's formulas.
  [[nodiscard]] virtual Texts definitions() const { return {}; }
  /// Every number and choice that the model uses, beyond the case's listed inputs.
  [[nodiscard]] virtual std::vector<Listing> listings(const Model& /*model*/) const { return {}; }
  [[nodiscard]] virtual std::vector<Lever> levers() const;
  /// The quantity to explain in a case with no limit, if it is a headline.
  [[nodiscard]] virtual std::string main_quantity() const { return ""; }
  /// The quantity that is `risk` if no one gets out; empty if there is none.
  [[nodiscard]] virtual std::string without_evacuation(const std::string& /*risk*/) const {
    return "";
  }
  /// With the inputs at `point`. Nothing for a quantity that has no parts.
  [[nodiscard]] virtual std::optional<RiskParts> parts_of(const std::string& /*quantity*/,
                                                          const Box& /*point*/,
                                                          const Effort& /*effort*/) const {
    return std::nullopt;
  }

  /// With the inputs at `point`. Nothing unless the quantity is the highest over periods of flight.
  [[nodiscard]] virtual std::optional<WorstPeriod> worst_period(const Quantity& /*quantity*/,
                                                                const Box& /*point*/,
                                                                const Effort& /*effort*/) const {
    return std::nullopt;
  }

  /// Whether the quantity is a sum, or a largest value, over places. Then they can be ranked.
  [[nodiscard]] virtual bool has_places(const std::string& /*quantity*/) const { return false; }
  [[nodiscard]] virtual PlaceRanking places_of(const std::string& /*quantity*/,
                                               const Model& /*model*/) const {
    return {};
  }
  [[nodiscard]] virtual std::vector<HarmedArea> harmed_areas() const { return {}; }

  /// The regulation that some of these standards are from, if the model knows its sections.
  [[nodiscard]] virtual std::optional<Rule> rule(const std::vector<std::string>& /*standards*/,
                                                 const Model& /*model*/) const {
    return std::nullopt;
  }

  [[nodiscard]] virtual std::optional<DeathCurve> death_curve() const { return std::nullopt; }
  [[nodiscard]] virtual std::optional<DeathCurvePart> curve_part(
      const std::string& /*quantity*/) const {
    return std::nullopt;
  }

  /// Null unless it computes where its debris falls.
  [[nodiscard]] virtual std::shared_ptr<const Falls> falls(const Model& /*model*/) const {
    return nullptr;
  }

  /// Null unless it is of a building.
  [[nodiscard]] virtual std::shared_ptr<const Premises> premises(
      const Model& /*model*/, const Deadline& /*deadline*/) const {
    return nullptr;
  }

  /// Whether the model lies on the ground. The rest is called only if it does.
  [[nodiscard]] virtual bool has_ground() const { return false; }
  [[nodiscard]] virtual GroundTerms ground_terms() const { return {}; }
  [[nodiscard]] virtual std::optional<Frame> frame() const { return std::nullopt; }
  [[nodiscard]] virtual GroundRisk ground_risk(const Model& /*model*/, double /*level*/) const {
    return {};
  }
  /// Of the levels of such zones; empty for a chance, and if it has none.
  [[nodiscard]] virtual std::string zone_unit(const std::string& /*name*/) const { return ""; }
  /// Throws InputError if the model has no such zones, or the deadline passes.
  [[nodiscard]] virtual ZoneSubject zone_subject(const std::string& name, const Model& /*model*/,
                                                 const Deadline& /*deadline*/) const {
    throw InputError("this case has no zones for " + name);
  }
  [[nodiscard]] virtual std::vector<PlannedDrop> planned_drops() const { return {}; }
  [[nodiscard]] virtual GroundPicture picture(const Model& /*model*/) const { return {}; }
};

inline std::vector<Lever> ModelView::levers() const {
  return {{"distance", "m"},
          {"liquid_mass", "t"},
          {"bund_height", "m"},
          {"sprinkler_reliability", ""},
          {"detection_reliability", ""},
          {"evacuation_probability", ""},
          {"evacuation_time", "s"},
          {"start_delay", "s"},
          {"blocking_time", "s"},
          {"presence", ""}};
}

}  // namespace riskbound
