#include "core/io/exchange/syntax_queries.h"

#include "core/functions/function_table.h"
#include "core/lang/lexer.h"
#include "core/lang/operators.h"
#include "core/lang/tree.h"
#include "core/model/limits.h"
#include "core/model/names.h"

namespace diceflow {

bool isCallOf(const Syntax& node, std::string_view name) {
    return node.kind == SyntaxKind::Call && !node.bracketed && sameName(node.name, name);
}

bool isComparisonOrLogic(const Syntax& node) {
    return (node.kind == SyntaxKind::Binary || node.kind == SyntaxKind::Unary) &&
           precedenceOf(node.op) <= Precedence::Comparison;
}

std::size_t nodeCount(const Syntax& tree) {
    std::size_t count = 0;
    forEachNode(tree, [&count](const Syntax&) { ++count; });
    return count;
}

bool drawsRandomly(const Syntax& tree) {
    bool random = false;
    forEachNode(tree, [&random](const Syntax& node) {
        const bool named =
            (node.kind == SyntaxKind::Call || node.kind == SyntaxKind::Name) && !node.bracketed;
        const BuiltIn* function = named ? findBuiltIn(node.name) : nullptr;
        random = random || (function != nullptr && function->random);
    });
    return random;
}

void checkGrowth(const Syntax& tree) {
    if (nodeCount(tree) > limits::equationBytes) {
        throw Refusal("An equation grows past the limit of " +
                      std::to_string(limits::equationBytes) + " characters when it is translated.");
    }
}

std::vector<std::string_view> commentsIn(std::string_view equation) {
    std::vector<std::string_view> comments;
    for (const Token& token : tokenize(equation)) {
        if (token.kind == TokenKind::Comment) {
            comments.push_back(textOf(token.span, equation));
        }
    }
    return comments;
}

} // namespace diceflow
