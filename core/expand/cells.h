#pragma once

#include "core/model/model.h"

namespace diceflow {

/// The subscripts of an array's cells in row-major order, such as `male,young`. Empty for a plain
/// element, and for one whose dimensions are unknown, empty or past the limit on elements.
std::vector<std::string> cellLabels(const Model& model, const Element& element);

/// `S[male,young]`.
std::string cellName(std::string_view array, std::string_view label);
/// `S` for both `S[male,young]` and `S`.
std::string_view withoutSubscripts(std::string_view name);

} // namespace diceflow
