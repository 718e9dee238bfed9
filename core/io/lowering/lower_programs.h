#pragma once

#include "core/io/lowering/flatten_program.h"
#include "core/io/lowering/lowering.h"
#include "core/lang/model_equations.h"

namespace diceflow {

/// Keeps the macros, and equations of several statements, where the target can run them. Elsewhere
/// it writes them out as single expressions. Throws a Refusal for what it cannot write out.
class ProgramLowering {
public:
    ProgramLowering(const Model& model, const ExportTarget& target)
        : m_meanings(model), m_target(target) {}

    /// Comes first. Returns the macros that the target keeps: all or none.
    std::string lowerMacros(const std::string& text, Helpers& helpers, Problems& problems);
    /// One expression, if the target needs that or `mustBeOne`.
    Syntax lower(Syntax program, const Element& owner, bool mustBeOne, Helpers& helpers) const;

private:
    void normalise(Syntax& tree) const;
    [[nodiscard]] bool targetCanRun(const Syntax& tree, bool hasMacros) const;
    void writeOutMacroVariable(const Syntax& assignment, Helpers& helpers);

    ModelNames m_meanings;
    const ExportTarget& m_target;
    Syntax m_macroTree;
    Definitions m_macros; ///< Points into the tree.
    bool m_keepsMacros = false;
};

} // namespace diceflow
