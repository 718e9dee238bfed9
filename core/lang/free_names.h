#pragma once

#include "core/lang/syntax.h"

#include <functional>

namespace diceflow {

/// A name that an equation takes from outside: an element, a macro, a dimension or a built-in.
struct NameUse {
    std::string name;
    Span span{}; ///< With its brackets.
    bool bracketed = false;
    bool called = false; ///< `Name(...)`.
    bool hasArguments = false;
    bool inSubscript = false;   ///< Then it is most likely a dimension or one of its elements.
    std::string comparedWith{}; ///< `Age` for the `old` of `Age = old`. Only freeNames sets it.
};

NameUse useOf(const Syntax& node, bool inSubscript);

/// Visits every Name and Call node that is not the equation's own variable, parameter or function.
void forEachFreeName(const Syntax& tree,
                     const std::function<void(const Syntax& node, bool inSubscript)>& visit);

/// In the order of the text. A text that does not parse gives every name among its tokens.
std::vector<NameUse> freeNames(std::string_view text);

/// The variables and functions that the statements of a macro text define for all equations.
std::vector<std::string> definedNames(const Syntax& block);

/// Every name that the tree assigns, defines, loops over or takes as a parameter, at any depth.
std::vector<std::string> localNames(const Syntax& tree);

} // namespace diceflow
