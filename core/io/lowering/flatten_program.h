#pragma once

#include "core/io/exchange/helpers.h"

namespace diceflow {

/// The functions and variables of the macros, by folded name. A variable is one expression.
struct Definitions {
    std::unordered_map<std::string, const Syntax*> functions;
    std::unordered_map<std::string, Syntax> variables;
};

/// One expression for a block of statements, with the calls of macros written in. Unset for what
/// has no end that can be seen: While loops, recursion and loops with computed bounds. Unset too if
/// a statement that the result does not use can stop the run.
std::optional<Syntax> flattenProgram(const Syntax& block, const Definitions& macros,
                                     Helpers& helpers);

} // namespace diceflow
