#pragma once

#include "riskbound/models/building/building_fire.hpp"
#include "riskbound/models/keys/case_view.hpp"

namespace riskbound {

class BuildingView final : public CaseView {
 public:
  BuildingView(Entry root, BuildingExtras extras, BuildingWorkings workings)
      : CaseView(std::move(root)), extras_(std::move(extras)), workings_(std::move(workings)) {}

  [[nodiscard]] std::string words_for(const std::string& quantity) const override;
  [[nodiscard]] std::vector<Listing> listings(const Model& model) const override;
  [[nodiscard]] std::vector<Lever> levers() const override;
  [[nodiscard]] std::string without_evacuation(const std::string& risk) const override {
    return risk == "individual_risk" ? "risk_without_evacuation" : "";
  }
  [[nodiscard]] std::shared_ptr<const Premises> premises(const Model& model,
                                                         const Deadline& deadline) const override;

 private:
  [[nodiscard]] Texts default_choices() const override;
  [[nodiscard]] Texts method_steps(const Model& model) const;

  BuildingExtras extras_;
  BuildingWorkings workings_;
};

}  // namespace riskbound
