#include "riskbound/models/building/evacuation.hpp"

#include <numbers>
#include <numeric>
#include <span>

#include "riskbound/expression/load_watch.hpp"
#include "riskbound/interval/rounding.hpp"
#include "riskbound/models/building/floor_cells.hpp"
#include "riskbound/models/building/route_choice.hpp"

namespace riskbound {
namespace {

constexpr double longest_evacuation = 6 * 3600;  // s
constexpr double longest_standstill = 30;        // s at a door to a full space

/// A lattice: each of as many equal strips as there are people holds one, both along and across.
std::vector<FloorSpot> starting_spots(const Space& space) {
  const long people = space.people;
  long stride = std::lround(static_cast<double>(people) / std::numbers::phi);
  while (std::gcd(stride, people) > 1) ++stride;
  const auto share = [&](long strip) { return (static_cast<double>(strip) + 0.5) / space.people; };
  std::vector<FloorSpot> spots;
  spots.reserve(people);
  for (long i = 0; i < people; ++i)
    spots.push_back({space.length * share(i), space.width * share(i * stride % people)});
  return spots;
}

class EvacuationRun {
 public:
  EvacuationRun(const Routes& routes, double time_step, const Scenario& scenario)
      : routes_(routes),
        scenario_(scenario),
        step_(time_step),
        choice_(routes, where_),
        cells_(routes.plan) {
    where_.queues.resize(routes.passages.size());
    where_.gates.resize(routes.plan.doors.size());
    result_.longest_crushes.resize(routes.plan.spaces.size());
    result_.doors.resize(routes.plan.doors.size());
    for (std::size_t s = 0; s < routes.plan.spaces.size(); ++s) {
      const Space& space = routes.plan.spaces[s];
      floors_.push_back({space.people});
      for (const FloorSpot& spot : starting_spots(space)) ++cells_.at(s, spot.along).resting;
      if (space.people > 0) resting_spaces_.push_back(s);
    }
  }

  EvacuationResult finish() {
    const int people = routes_.plan.people();
    double next_look = 0;
    for (int steps = 0; result_.escaped + result_.caught < people; ++steps) {
      where_.now = steps * step_;
      if (where_.now > longest_evacuation)
        throw InputError(
            "the evacuation has not ended after 6 hours: check the doors' widths and the numbers "
            "of people");
      count_load_steps(1 + (where_.walkers.size() + routes_.passages.size()) / 128);
      rouse();
      if (where_.now >= next_look) {
        choice_.look_again();
        next_look += RouteChoice::interval;
      }
      walk();
      for (std::size_t p = 0; p < routes_.passages.size(); p += routes_.passages[p].to ? 2 : 1)
        open(routes_.passages[p],
             std::span(where_.queues).subspan(p, routes_.passages[p].to ? 2 : 1));
    }
    return result_;
  }

 private:
  using Cell = FloorCells::Cell;
  struct Floor {
    int people;
    Crush crush;
  };

  [[nodiscard]] std::size_t space_of(const Walker& walker) const {
    return routes_.passages[walker.passage].from;
  }

  Cell& cell_of(const Walker& walker) { return cells_.at(space_of(walker), walker.spot.along); }

  /// A space's people cost no work until they set off, or are caught.
  void rouse() {
    std::erase_if(resting_spaces_, [&](std::size_t s) {
      if (scenario_.start[s] >= where_.now + step_ && where_.now < scenario_.blocked[s])
        return false;
      for (const FloorSpot& spot : starting_spots(routes_.plan.spaces[s])) {
        --cells_.at(s, spot.along).resting;
        Walker& walker = where_.walkers.emplace_back(Walker{0, spot, 0, 0, scenario_.start[s]});
        walker.aim(routes_, routes_.nearest_exit(s, spot).first);
      }
      return true;
    });
  }

  /// Speeds come from the densities at the start of the step, so the order of people does not
  /// matter.
  void count_people() {
    cells_.start_count();
    walkers_cells_.resize(where_.walkers.size());
    for (std::size_t i = 0; i < where_.walkers.size(); ++i) {
      Cell& cell = *(walkers_cells_[i] = &cell_of(where_.walkers[i]));
      ++cell.people;
      ++cell.walking;
    }
    for (const std::deque<Walker>& queue : where_.queues) {
      if (!queue.empty()) cell_of(queue.front()).people += static_cast<int>(queue.size());
    }
  }

  void note_jam(double& longest, double since) {
    longest = std::max(longest, where_.now + step_ - since);
    result_.queue_time = std::max(result_.queue_time, longest);
  }

  double speed_of(const Walker& walker, Cell& cell) {
    const std::size_t s = space_of(walker);
    const bool forward = walker.heading >= 0;
    FloorCells::Pace& pace = cell.paces[forward ? 1 : 0];
    if (pace.speed == 0) pace = cell.pace_in(routes_.plan.spaces[s], routes_.crowd, forward);
    if (pace.is_packed && walker.heading != 0) {
      floors_[s].crush.renew(where_.now);
      note_jam(result_.longest_crushes[s], floors_[s].crush.since);
    }
    const double along = std::abs(walker.heading);
    return pace.speed * along <= pace.most_along ? pace.speed : pace.most_along / along;
  }

  bool is_caught(const Walker& walker) {
    if (where_.now < scenario_.blocked[space_of(walker)]) return false;
    --floors_[space_of(walker)].people;
    ++result_.caught;
    return true;
  }

  /// True if the walker has reached the door.
  bool advance(Walker& walker, Cell& cell) {
    const double end = where_.now + step_;
    if (walker.ready >= end) return false;
    const double speed = speed_of(walker, cell);
    const double stride = speed * (end - walker.ready);
    const FloorSpot& door = routes_.passages[walker.passage].here;
    if (walker.left <= stride) {
      walker = {walker.passage, door, 0, 0, walker.ready + walker.left / speed};
      return true;
    }
    walker.left -= stride;
    walker.spot.along = std::max(0.0, door.along - walker.heading * walker.left);
    walker.ready = end;
    return false;
  }

  void walk() {
    count_people();
    std::size_t kept = 0;
    for (std::size_t i = 0; i < where_.walkers.size(); ++i) {
      Walker& walker = where_.walkers[i];
      if (is_caught(walker)) continue;
      if (advance(walker, *walkers_cells_[i])) {
        where_.queues[walker.passage].push_back(walker);
      } else if (Walker& place = where_.walkers[kept++]; &place != &walker) {
        place = walker;
      }
    }
    where_.walkers.resize(kept);
  }

  /// A full space lets no one in. But one squeezes in after a long standstill, or crowds that face
  /// each other could stand for ever.
  [[nodiscard]] bool has_room(const Walker& walker, const Gate& gate) const {
    const auto to = routes_.passages[walker.passage].to;
    if (!to || where_.now > std::max(walker.ready, gate.free_at) + longest_standstill) return true;
    const Space& beyond = routes_.plan.spaces[*to];
    return floors_[*to].people < std::max(1.0, CrowdFlow::densest * beyond.length * beyond.width);
  }

  void pass(Walker walker, double time) {
    const Passage& passage = routes_.passages[walker.passage];
    --floors_[passage.from].people;
    ++result_.doors[passage.door].people;
    if (passage.to) {
      walker.ready = time;
      choice_.lead_on(walker, passage);
      where_.walkers.push_back(walker);
      ++floors_[*passage.to].people;
    } else {
      ++result_.escaped;
      result_.out_times.push_back(time);
      result_.time = std::max(result_.time, time);
    }
  }

  /// A door jams once its queues pack the square metre before each metre of its width, and stays
  /// jammed until they are gone. Of its two sides, whoever came first goes first.
  void open(const Passage& way, std::span<std::deque<Walker>> sides) {
    Gate& gate = where_.gates[way.door];
    std::size_t waiting = 0;
    for (std::deque<Walker>& queue : sides) {
      while (!queue.empty() && is_caught(queue.back())) queue.pop_back();
      waiting += queue.size();
    }
    if (!gate.jammed_since && static_cast<double>(waiting) > CrowdFlow::densest * way.width)
      gate.jammed_since = where_.now;
    for (; waiting > 0; --waiting) {
      std::deque<Walker>* next = nullptr;
      for (std::deque<Walker>& queue : sides) {
        if (queue.empty() || !has_room(queue.front(), gate)) continue;
        if (next == nullptr || queue.front().ready < next->front().ready) next = &queue;
      }
      if (next == nullptr) break;
      const double time = std::max({next->front().ready, gate.free_at, where_.now});
      if (time > where_.now + step_) break;
      gate.free_at = time + 1 / routes_.crowd.rate(way.width, gate.jammed_since.has_value());
      pass(next->front(), time);
      next->pop_front();
    }
    if (!gate.jammed_since) return;
    note_jam(result_.doors[way.door].longest_jam, *gate.jammed_since);
    if (waiting == 0) gate.jammed_since.reset();
  }

  const Routes& routes_;
  const Scenario& scenario_;
  double step_;
  Whereabouts where_;
  RouteChoice choice_;
  FloorCells cells_;
  std::vector<Cell*> walkers_cells_;  ///< at the start of the step
  std::vector<Floor> floors_;
  std::vector<std::size_t> resting_spaces_;
  EvacuationResult result_;
};

}  // namespace

EvacuationResult Evacuation::run(double time_step) const {
  const std::size_t spaces = routes_.plan.spaces.size();
  return run(time_step, {std::vector<double>(spaces, 0), std::vector<double>(spaces, infinity)});
}

EvacuationResult Evacuation::run(double time_step, const Scenario& scenario) const {
  return EvacuationRun(routes_, time_step, scenario).finish();
}

}  // namespace riskbound
