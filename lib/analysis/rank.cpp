#include "riskbound/analysis/rank.hpp"

#include <tbb/parallel_for.h>

#include <map>
#include <set>

#include "riskbound/analysis/conditions.hpp"
#include "riskbound/analysis/standing.hpp"
#include "riskbound/analysis/steps.hpp"
#include "riskbound/cases/building_table.hpp"
#include "riskbound/expression/load_watch.hpp"

namespace riskbound {
namespace {

constexpr std::size_t most_row_warnings = 20;
constexpr std::size_t rows_without_time = 32;  // so that a small table always gets its bounds

struct RowResult {
  std::optional<RankedBuilding> building;
  std::optional<BadRow> fault;
  Notes notes;
  std::vector<FileRecord> files;
};

Rational limit_for(const Case& loaded) {
  std::optional<Rational> strictest;
  for (const Limit& limit : loaded.limits) {
    if (limit.quantity == "individual_risk" && (!strictest || limit.at_most < *strictest))
      strictest = limit.at_most;
  }
  return strictest.value_or(usual_building_limit());
}

/// A building may meet the ranking's limit, and yet break another that its own case sets.
void note_other_limits(const Case& loaded, std::vector<std::string>& conditions) {
  std::set<std::string> others;
  for (const Limit& limit : loaded.limits) {
    if (limit.quantity != "individual_risk" && others.insert(limit.quantity).second)
      conditions.push_back("Its own case also sets a limit on " + limit.quantity +
                           ", which a ranking does not judge.");
  }
}

RowResult assess_row(const BuildingTable& table, std::size_t row,
                     const std::optional<Rational>& limit, const Options& options) {
  const Source source = table.source_of(row);
  const Deadline& deadline = options.effort.deadline;
  const auto without_time = [&] {
    return RowResult{std::nullopt, BadRow{source, table.name_of(row), why_stopped(deadline),
                                          table.district_of(row), true}};
  };
  if (row >= rows_without_time && deadline.passed()) return without_time();
  try {
    Building building = load_in_time(source.file, deadline, [&] { return table.load(row); });
    const Model& model = building.loaded.model;
    const Problem problem(model, "individual_risk");
    RankedBuilding ranked{building.name, building.district, building.position, source.line};
    ranked.limit = limit.value_or(limit_for(building.loaded));
    ranked.simulated = result_for(problem).simulated;
    Refiner refiner(problem, options);
    VerdictResult verdict{{problem.quantity.name, ranked.limit}};
    verdict.judgement =
        allowing_for_sampling(refiner.judge(ranked.limit), problem, ranked.limit, options);
    apply_conditions(verdict, problem, building.loaded.notes, options);
    ranked.verdict = verdict.judgement.verdict;
    ranked.conditions = std::move(verdict.conditions);
    if (!limit && ranked.limit > usual_building_limit()) {
      ranked.conditions.push_back("Its own case sets a limit of " +
                                  format_number(nearest_double(ranked.limit), 15) +
                                  " a year, which is looser than the usual 1e-6.");
    }
    note_other_limits(building.loaded, ranked.conditions);
    const Bounds bounds = refiner.converge();
    ranked.risk = bounds.range;
    ranked.stop = bounds.stop;
    if (building.people) {
      ranked.people = Evaluator(*building.people).over(box_of(model.inputs)).range;
      ranked.expected_deaths =
          *ranked.people * ranked.risk;  // tight, as the risk does not fall with the people
    }
    for (const ListedInput& input : building.loaded.inputs) {
      ranked.inputs.emplace_back(input.name, input.written);
      if (!input.value->fixed) ranked.ranged_inputs.push_back(input.name);
    }
    if (!building.loaded.files.empty()) ranked.own_case = std::make_shared<Case>(building.loaded);
    return {std::move(ranked), std::nullopt, std::move(building.loaded.notes),
            std::move(building.loaded.files)};
  } catch (const OutOfTime&) {
    return without_time();
  } catch (const InputError& error) {
    const bool is_here = error.source().file == source.file || error.source().file.empty();
    return {std::nullopt, BadRow{source, table.name_of(row), is_here ? error.cause() : error.what(),
                                 table.district_of(row)}};
  }
}

template <class Item>
void put_in_order(std::vector<Item>& items) {
  std::ranges::stable_sort(items, ranks_before, &Item::risk);
  std::vector<Interval> risks(items.size());
  std::ranges::transform(items, risks.begin(), &Item::risk);
  const std::vector<Placing> placings = placings_of(risks);
  for (std::size_t i = 0; i < items.size(); ++i) items[i].placing = placings[i];
}

std::vector<RankedDistrict> districts_of(const Ranking& ranking) {
  std::map<std::string, RankedDistrict> by_name;
  for (const RankedBuilding& building : ranking.buildings) {
    RankedDistrict& district =
        by_name
            .try_emplace(key_form(building.district),
                         RankedDistrict{building.district, {}, building.risk, Interval(0)})
            .first->second;
    ++district.buildings[static_cast<std::size_t>(building.verdict)];
    district.verdict = worse_of(district.verdict, building.verdict);
    district.risk = max(district.risk, building.risk);
    district.simulated = district.simulated || building.simulated;
    district.expected_deaths =
        district.expected_deaths && building.expected_deaths
            ? std::optional(*district.expected_deaths + *building.expected_deaths)
            : std::nullopt;
  }
  for (const BadRow& row : ranking.bad_rows) {
    if (const auto own = by_name.find(key_form(row.district)); own != by_name.end())
      ++own->second.unread;
  }
  std::vector<RankedDistrict> districts;
  for (auto& [key, district] : by_name) {
    if (district.unread > 0) district.verdict = worse_of(district.verdict, Verdict::undecided);
    districts.push_back(std::move(district));
  }
  return districts;
}

}  // namespace

Ranking rank(const std::filesystem::path& table, const std::optional<Rational>& limit,
             const LoadOptions& load_options, const Options& options) {
  const BuildingTable buildings = load_in_time(table.string(), load_options.deadline,
                                               [&] { return BuildingTable(table, load_options); });
  std::vector<RowResult> rows(buildings.size());
  Options quiet = options;
  quiet.progress = nullptr;
  quiet.most_evaluations = 100000;
  constexpr std::size_t rows_in_a_round = 512;
  for (std::size_t first = 0; first < rows.size(); first += rows_in_a_round) {
    if (options.progress)
      options.progress("building " + std::to_string(first + 1) + " of " +
                       std::to_string(rows.size()));
    tbb::parallel_for(first, std::min(rows.size(), first + rows_in_a_round), [&](std::size_t row) {
      rows[row] = assess_row(buildings, row, limit, quiet);
    });
  }

  Ranking ranking{"Fire risk by building: " + printable(table.filename().string())};
  ranking.files = buildings.files();
  ranking.notes.warnings = buildings.warnings();
  std::set<std::string> hashed;
  std::size_t unconverged = 0;
  for (RowResult& row : rows) {
    if (row.fault) {
      ranking.bad_rows.push_back(std::move(*row.fault));
      continue;
    }
    if (ranking.buildings.empty()) {
      ranking.notes.assumptions = {row.notes.assumptions.back()};
      ranking.notes.not_covered = row.notes.not_covered;
    }
    for (const std::string& warning : row.notes.warnings) {
      if (ranking.notes.warnings.size() < most_row_warnings)
        ranking.notes.warnings.push_back(row.building->name + ": " + warning);
    }
    for (const FileRecord& file : row.files) {
      if (hashed.insert(file.path).second) ranking.files.push_back(file);
    }
    unconverged += row.building->stop == Stop::converged ? 0 : 1;
    ranking.buildings.push_back(std::move(*row.building));
  }
  if (unconverged > 0) {
    ranking.notes.warnings.push_back(
        "the bounds of " + std::to_string(unconverged) +
        " building(s) hold, but may be wider than the tolerance" +
        (options.effort.deadline.passed() ? ": " + why_stopped(options.effort.deadline) : ""));
  }
  if (const auto left = std::ranges::count_if(ranking.bad_rows, &BadRow::had_no_time); left > 0) {
    ranking.notes.warnings.push_back(why_stopped(options.effort.deadline) + ", so " +
                                     std::to_string(left) + " building(s) were not assessed");
  }
  ranking.districts = districts_of(ranking);
  put_in_order(ranking.buildings);
  put_in_order(ranking.districts);
  return ranking;
}

}  // namespace riskbound
