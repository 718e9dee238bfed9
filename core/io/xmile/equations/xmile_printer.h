#pragma once

#include "core/io/xmile/equations/xmile_names.h"
#include "core/lang/syntax.h"

namespace diceflow {

/// One expression in XMILE's syntax. Its calls already have XMILE's names, and it has no `mod` or
/// `xor`.
std::string printXmileEquation(const Syntax& expression, const NameInFile& nameOf);

} // namespace diceflow
