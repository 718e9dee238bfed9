#include "core/io/lowering/lower_programs.h"

#include "core/functions/function_table.h"
#include "core/io/exchange/import_steps.h"
#include "core/lang/parser.h"
#include "core/lang/printer.h"
#include "core/lang/tree.h"

#include <algorithm>
#include <unordered_set>

namespace diceflow {

std::string ProgramLowering::lowerMacros(const std::string& text, Helpers& helpers,
                                         Problems& problems) {
    Parsed parsed = parseEquation(text);
    if (parsed.error) {
        throw Refusal(Problems{{.message = parsed.error->message,
                                .field = Field::Macros,
                                .span = parsed.error->span}});
    }
    m_macroTree = std::move(parsed.tree);
    normalise(m_macroTree);
    // A call of a macro named like a built-in that the target lacks would be lowered as that one.
    const auto wouldBeLowered = [this](const Syntax& statement) {
        const BuiltIn* namesake =
            statement.kind == SyntaxKind::Function ? findBuiltIn(statement.name) : nullptr;
        return namesake != nullptr &&
               !m_target.callsInPrograms(callNode(std::string(namesake->name), {}));
    };
    m_keepsMacros = targetCanRun(m_macroTree, true) &&
                    std::ranges::none_of(m_macroTree.children, wouldBeLowered);
    for (const Syntax& statement : m_macroTree.children) {
        if (statement.kind == SyntaxKind::Function) {
            m_macros.functions[foldedName(statement.name)] = &statement;
        } else if (m_keepsMacros) {
            continue;
        } else if (statement.kind == SyntaxKind::Assign) {
            writeOutMacroVariable(statement, helpers);
        } else {
            throw Refusal(Problems{
                {.message =
                     "Only macros that define functions and variables can be written out for " +
                     std::string(m_target.title) + ".",
                 .field = Field::Macros,
                 .span = statement.span}});
        }
    }
    if (!m_keepsMacros && !m_macroTree.children.empty()) {
        problems.push_back(
            {Severity::Notice, "The macros are written into the equations that use them."});
    }
    return m_keepsMacros ? printEquation(m_macroTree) : "";
}

Syntax ProgramLowering::lower(Syntax program, const Element& owner, bool mustBeOne,
                              Helpers& helpers) const {
    normalise(program);
    if (const Syntax* value = soleExpression(program);
        targetCanRun(program, m_keepsMacros) && (value != nullptr || !mustBeOne)) {
        return value != nullptr ? *value : program;
    }
    auto flat = flattenProgram(program, m_macros, helpers);
    if (!flat) {
        throw Refusal(Problems{
            noticeOn(owner,
                     "Its equation has a loop, recursion or stop that cannot be written out for " +
                         std::string(m_target.title) + ".",
                     Severity::Error)});
    }
    return std::move(*flat);
}

/// Brackets the elements, and makes each built-in a call of its main name.
void ProgramLowering::normalise(Syntax& tree) const {
    std::unordered_set<const Syntax*> free;
    forEachFreeName(tree, [&free](const Syntax& node, bool) { free.insert(&node); });
    forEachNode(tree, [&](Syntax& node) {
        if (!free.contains(&node)) {
            return;
        }
        if (const Element* element = m_meanings.elementFor(node, false)) {
            node.name = element->name;
            node.bracketed = true;
        } else if (const BuiltIn* function = node.bracketed || m_meanings.isMacro(node.name)
                                                 ? nullptr
                                                 : findBuiltIn(node.name)) {
            node.kind = SyntaxKind::Call;
            node.name = function->name;
        }
    });
}

bool ProgramLowering::targetCanRun(const Syntax& tree, bool hasMacros) const {
    if (!m_target.callsInPrograms) {
        return false;
    }
    bool can = true;
    forEachFreeName(tree, [&](const Syntax& node, bool) {
        if (!node.bracketed && m_meanings.isMacro(node.name)) {
            can = can && hasMacros;
        } else if (node.kind == SyntaxKind::Call) {
            can = can && m_target.callsInPrograms(node);
        }
    });
    return can;
}

void ProgramLowering::writeOutMacroVariable(const Syntax& assignment, Helpers& helpers) {
    if (auto value = flattenProgram({.children = assignment.children}, m_macros, helpers)) {
        const bool plain = literalValue(*value) || value->kind == SyntaxKind::List;
        m_macros.variables[foldedName(assignment.name)] =
            plain ? *value : helpers.hold(callNode("Initial", {*value}), assignment.name);
    }
}

} // namespace diceflow
