#pragma once

#include "core/io/lowering/lowering.h"
#include "core/io/xmile/equations/xmile_names.h"
#include "core/lang/model_equations.h"

#include <set>

namespace diceflow {

const ExportTarget& xmileTarget();

/// A lowered equation as XMILE spells it. Adds a remark for each function outside the standard.
std::string xmileText(const std::string& equation, const ModelNames& meanings,
                      const NameInFile& nameOf, std::set<std::string>& remarks);

} // namespace diceflow
