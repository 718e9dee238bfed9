#pragma once

#include "core/lang/syntax.h"

#include <optional>
#include <string_view>

namespace diceflow {

/// From loosest to tightest.
enum class Precedence {
    Or,
    Xor,
    And,
    Not,
    Equality,
    Comparison,
    Sum,
    Product,
    Range,
    Sign,
    Power,
    Operand
};

[[nodiscard]] inline Precedence tighter(Precedence precedence) {
    return static_cast<Precedence>(static_cast<int>(precedence) + 1);
}

Precedence precedenceOf(Operator op);
/// Its plain spelling, as in Token::word.
std::string_view operatorText(Operator op);
std::optional<Operator> binaryOperator(std::string_view word);
/// Whether it is `=`, `<` or one of their like.
bool isComparison(const Syntax& node);

} // namespace diceflow
