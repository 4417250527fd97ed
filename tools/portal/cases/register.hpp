#pragma once

#include <map>

#include "riskbound/analysis/standing.hpp"
#include "store/database.hpp"

namespace riskbound::portal {

/// An empty text matches every case.
struct RegisterFilter {
  std::string words;  ///< in the title, the owner, the district or the address
  std::string type;
  std::string verdict;
  std::string decision;  ///< or "none"
  std::optional<std::string> district;
  std::optional<std::array<double, 4>> within;  ///< south, west, north and east, in degrees
};

/// Every submitted case, in rank order and in memory. A submission never changes and a decision is
/// never taken back, so each query reads from the database only what is new.
class Register {
 public:
  /// One page of Submission, with the total and the count of each verdict.
  Json ranked(Database& database, const RegisterFilter& filter, std::size_t offset);
  /// In the order of their highest cases. It takes no other filter, since a district would seem to
  /// comply once its worst cases were left out.
  Json districts(Database& database, const std::string& type);
  /// As JSON: a MapPoint for each case that has a position, and the count of those that have none.
  std::string points(Database& database, const RegisterFilter& filter);
  /// One spelling of each.
  Json district_names(Database& database);

 private:
  struct Filed {
    Json shown;  ///< what never changes of its Submission
    Interval risk;
    Verdict verdict;
    bool is_simulated;
    bool is_qualified;    ///< it complies, but with cautions or conditions
    std::string measure;  ///< its words, after a digit by which the usual ones come first
    std::string type;
    std::string folded_district;
    std::string folded_words;
    std::optional<LatLon> position;
    std::string point;
    std::string decision = "none";
    Placing placing;
  };

  void add(const Json& row);
  void put_in_order();
  void catch_up(Database& database);
  std::vector<const Filed*> matching(Database& database, const RegisterFilter& filter);

  std::mutex mutex_;
  std::map<Id, Filed> filed_;  ///< by case
  std::vector<Filed*> ranked_;
  std::map<std::string, std::string> district_names_;  ///< by their folded forms
  Id last_submission_ = 0;
  Id last_decision_ = 0;
};

}  // namespace riskbound::portal
