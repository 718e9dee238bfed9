#include "core/lang/operators.h"

#include <array>

namespace diceflow {
namespace {

struct OperatorRow {
    std::string_view text;
    Precedence precedence;
};

// In the order of Operator.
constexpr auto operatorRows = std::to_array<OperatorRow>({
    {"+", Precedence::Sum},
    {"-", Precedence::Sum},
    {"*", Precedence::Product},
    {"/", Precedence::Product},
    {"mod", Precedence::Product},
    {"^", Precedence::Power},
    {"<", Precedence::Comparison},
    {"<=", Precedence::Comparison},
    {">", Precedence::Comparison},
    {">=", Precedence::Comparison},
    {"=", Precedence::Equality},
    {"<>", Precedence::Equality},
    {"and", Precedence::And},
    {"or", Precedence::Or},
    {"xor", Precedence::Xor},
    {"-", Precedence::Sign},
    {"not", Precedence::Not},
});

} // namespace

Precedence precedenceOf(Operator op) {
    return operatorRows.at(static_cast<std::size_t>(op)).precedence;
}

std::string_view operatorText(Operator op) {
    return operatorRows.at(static_cast<std::size_t>(op)).text;
}

std::optional<Operator> binaryOperator(std::string_view word) {
    for (std::size_t row = 0; row < static_cast<std::size_t>(Operator::Negate); ++row) {
        if (operatorRows.at(row).text == word) {
            return static_cast<Operator>(row);
        }
    }
    return std::nullopt;
}

bool isComparison(const Syntax& node) {
    return node.kind == SyntaxKind::Binary && (precedenceOf(node.op) == Precedence::Equality ||
                                               precedenceOf(node.op) == Precedence::Comparison);
}

} // namespace diceflow
