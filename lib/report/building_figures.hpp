#pragma once
// The figures of a building's declaration. One that cannot be drawn is replaced by its reason.

#include "riskbound/analysis/declaration.hpp"
#include "riskbound/report/document.hpp"

namespace riskbound {

enum class FigureNumbers { left_out, tabled };

void add_people_out(Document& document, const Model& model, const Declaration& declaration,
                    FigureNumbers numbers);
void add_needed_band(Document& document, const Declaration& declaration, FigureNumbers numbers);
/// Each drawn floor, all to one scale.
void add_floor_plans(Document& document, const Premises& premises);

}  // namespace riskbound
