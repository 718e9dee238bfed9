#pragma once

#include "core/lang/syntax.h"

// What importers and exporters ask of an equation.

namespace diceflow {

/// Whether it is a call of that function, and not of a table with its name.
bool isCallOf(const Syntax& node, std::string_view name);
/// Whether its operator is a comparison, `not`, `and`, `or` or `xor`.
bool isComparisonOrLogic(const Syntax& node);
/// Whether it calls a built-in function that draws random numbers.
bool drawsRandomly(const Syntax& tree);

std::size_t nodeCount(const Syntax& tree);
/// Throws a Refusal if a rewritten equation has grown past all sense.
void checkGrowth(const Syntax& tree);

/// Each with its marks, such as `#`. They point into the text.
std::vector<std::string_view> commentsIn(std::string_view equation);

} // namespace diceflow
