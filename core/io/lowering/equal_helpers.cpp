#include "core/io/lowering/equal_helpers.h"

#include "core/io/exchange/syntax_queries.h"
#include "core/lang/parser.h"
#include "core/lang/printer.h"
#include "core/lang/tree.h"

namespace diceflow {

void EqualHelpers::note(const Helpers& helpers) {
    for (const Element& helper : helpers.elements) {
        if (helper.kind() != ElementKind::Auxiliary || m_firstEqualTo.contains(helper.name)) {
            continue;
        }
        Syntax tree = parseEquation(helper.equation.text()).tree;
        if (!drawsRandomly(tree)) {
            m_firstEqualTo[helper.name] =
                m_firstWithText.try_emplace(textOf(std::move(tree)), helper.name).first->second;
        }
    }
}

std::string EqualHelpers::textOf(Syntax expression) const {
    forEachNode(expression, [this](Syntax& node) {
        if (node.bracketed && m_firstEqualTo.contains(node.name)) {
            node.name = m_firstEqualTo.at(node.name);
        }
    });
    return printEquation(expression);
}

} // namespace diceflow
