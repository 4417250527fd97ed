#include "cases/register.hpp"

#include "cases/vocabulary.hpp"

namespace riskbound::portal {
namespace {

constexpr std::array all_verdicts = {Verdict::complies, Verdict::exceeds, Verdict::depends,
                                     Verdict::undecided};

double bound_in(const Json& end) {
  return end.is_number() ? end.get<double>() : (end == "inf" ? infinity : -infinity);
}

/// Of some cases.
struct VerdictCount {
  std::array<std::size_t, all_verdicts.size()> counts{};

  void add(Verdict verdict) { ++counts[static_cast<std::size_t>(verdict)]; }
  [[nodiscard]] Json by_name() const {
    Json named;
    for (const Verdict verdict : all_verdicts)
      named[std::string(name_of(verdict))] = counts[static_cast<std::size_t>(verdict)];
    return named;
  }
};

bool lies_within(const LatLon& position, const std::array<double, 4>& edges) {
  return position.latitude >= edges[0] && position.longitude >= edges[1] &&
         position.latitude <= edges[2] && position.longitude <= edges[3];
}

/// For the `count`th position.
void move_mean(std::optional<LatLon>& mean, const LatLon& position, double count) {
  if (!mean) mean = position;
  mean->latitude += (position.latitude - mean->latitude) / count;
  mean->longitude += std::remainder(position.longitude - mean->longitude, 360) / count;
}

}  // namespace

void Register::add(const Json& row) {
  const Json standing = Json::parse(row["standing"].get<std::string>());
  const std::string measure = standing["measure"];
  const std::string district = row["district"];
  Filed filed{.risk = {bound_in(standing["lower"]), bound_in(standing["upper"])},
              .verdict = *std::ranges::find(all_verdicts, standing["verdict"].get<std::string>(),
                                            [](Verdict verdict) { return name_of(verdict); }),
              .is_simulated = standing["simulated"],
              .is_qualified = standing["verdict"] == "complies" &&
                              (!standing["cautions"].empty() || standing["conditions"] != 0),
              .measure = (measure == yearly_risk_measure   ? "1"
                          : measure == launch_risk_measure ? "2"
                                                           : "3") +
                         measure,
              .type = type_of(row),
              .folded_district = folded(district)};
  for (const char* key : {"title", "owner", "district", "address"})
    filed.folded_words += folded(row[key]) + "\n";
  for (const char* key :
       {"id", "title", "owner", "district", "address", "submitted", "examples", "origin"})
    filed.shown[key] = row[key];
  filed.shown.update({{"type", filed.type}, {"standing", standing}});
  if (!row["latitude"].is_null()) {
    filed.position = {row["latitude"], row["longitude"]};
    filed.point = as_text({row["id"], row["latitude"], row["longitude"], standing["verdict"],
                           filed.is_simulated, filed.is_qualified});
  }
  district_names_.emplace(filed.folded_district, district);
  ranked_.push_back(&filed_.emplace(row["id"], std::move(filed)).first->second);
}

void Register::put_in_order() {
  std::ranges::stable_sort(ranked_, [](const Filed* a, const Filed* b) {
    return a->measure != b->measure ? a->measure < b->measure : ranks_before(a->risk, b->risk);
  });
  for (auto first = ranked_.begin(); first != ranked_.end();) {
    std::vector<Interval> risks;
    for (auto like = first; like != ranked_.end() && (*like)->measure == (*first)->measure; ++like)
      risks.push_back((*like)->risk);
    for (const Placing& placing : placings_of(risks)) (*first++)->placing = placing;
  }
}

void Register::catch_up(Database& database) {
  const Json rows = database.rows(
      "SELECT submissions.id AS serial, cases.id, title, name AS owner, model, type, district, "
      "address, latitude, longitude, time AS submitted, standing, "
      "json_array_length(examples) AS examples, origin FROM submissions "
      "JOIN results USING (case_id) JOIN cases ON cases.id = case_id "
      "JOIN accounts ON accounts.id = account WHERE submissions.id > ? ORDER BY submissions.id",
      {last_submission_});
  for (const Json& row : rows) {
    add(row);
    last_submission_ = row["serial"];
  }
  if (!rows.empty()) put_in_order();
  for (const Json& row :
       database.rows("SELECT id, case_id, decision FROM decisions WHERE id > ? ORDER BY id",
                     {last_decision_})) {
    filed_.at(row["case_id"]).decision = row["decision"];
    last_decision_ = row["id"];
  }
}

std::vector<const Register::Filed*> Register::matching(Database& database,
                                                       const RegisterFilter& filter) {
  catch_up(database);
  const std::string words = folded(filter.words);
  const std::string district = folded(filter.district.value_or(""));
  const auto suits = [](const std::string& wanted, std::string_view own) {
    return wanted.empty() || wanted == own;
  };
  std::vector<const Filed*> found;
  std::ranges::copy_if(ranked_, std::back_inserter(found), [&](const Filed* filed) {
    return suits(filter.type, filed->type) && suits(filter.verdict, name_of(filed->verdict)) &&
           suits(filter.decision, filed->decision) &&
           (!filter.district || district == filed->folded_district) &&
           (!filter.within || (filed->position && lies_within(*filed->position, *filter.within))) &&
           filed->folded_words.find(words) != std::string::npos;
  });
  return found;
}

Json Register::ranked(Database& database, const RegisterFilter& filter, std::size_t offset) {
  const std::lock_guard lock(mutex_);
  const std::vector<const Filed*> found = matching(database, filter);
  VerdictCount count;
  Json cases = Json::array();
  for (std::size_t i = 0; i < found.size(); ++i) {
    const Filed& filed = *found[i];
    count.add(filed.verdict);
    if (i < offset || cases.size() == rows_on_a_page) continue;
    const Placing& placing = filed.placing;
    cases.emplace_back(filed.shown)
        .update({{"decision", filed.decision},
                 {"rank", placing.rank},
                 {"possible_ranks", {placing.highest_possible, placing.lowest_possible}}});
  }
  return {{"total", found.size()}, {"verdicts", count.by_name()}, {"cases", std::move(cases)}};
}

Json Register::districts(Database& database, const std::string& type) {
  struct District {
    const Filed* highest;
    Verdict verdict = Verdict::complies;
    VerdictCount count;
    bool has_simulated = false;
    bool has_proved_excess = false;
    std::size_t qualified = 0;
    std::optional<LatLon> middle;
    double placed = 0;
  };
  const std::lock_guard lock(mutex_);
  std::vector<District> districts;
  std::map<std::string_view, std::size_t> places;
  for (const Filed* filed : matching(database, {.type = type})) {
    const std::size_t place =
        places.try_emplace(filed->folded_district, districts.size()).first->second;
    if (place == districts.size()) districts.push_back({filed});
    District& district = districts[place];
    district.verdict = worse_of(district.verdict, filed->verdict);
    district.count.add(filed->verdict);
    district.has_simulated |= filed->is_simulated;
    district.has_proved_excess |= filed->verdict == Verdict::exceeds && !filed->is_simulated;
    district.qualified += filed->is_qualified ? 1 : 0;
    if (filed->position) move_mean(district.middle, *filed->position, ++district.placed);
  }
  Json rows = Json::array();
  for (const District& district : districts) {
    rows.push_back({{"name", district_names_.at(district.highest->folded_district)},
                    {"verdict", name_of(district.verdict)},
                    {"simulated", district.has_simulated && !district.has_proved_excess},
                    {"verdicts", district.count.by_name()},
                    {"qualified", district.qualified},
                    {"highest", district.highest->shown}});
    if (district.middle)
      rows.back()["middle"] = {district.middle->latitude, district.middle->longitude};
  }
  return {{"districts", std::move(rows)}};
}

std::string Register::points(Database& database, const RegisterFilter& filter) {
  const std::lock_guard lock(mutex_);
  std::string list;
  std::size_t unplaced = 0;
  for (const Filed* filed : matching(database, filter)) {
    if (filed->position)
      list.append(list.empty() ? "" : ",").append(filed->point);
    else
      ++unplaced;
  }
  return R"({"unplaced":)" + std::to_string(unplaced) + R"(,"points":[)" + list + "]}";
}

Json Register::district_names(Database& database) {
  const std::lock_guard lock(mutex_);
  catch_up(database);
  Json names = Json::array();
  for (const auto& [key, name] : district_names_) {
    if (!key.empty()) names.push_back(name);
  }
  return names;
}

}  // namespace riskbound::portal
