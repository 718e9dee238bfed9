#include "core/io/ssd/read/ssd_functions.h"

#include "core/io/exchange/rewrite_rules.h"
#include "core/io/exchange/syntax_queries.h"
#include "core/lang/tree.h"
#include "core/model/names.h"

#include <algorithm>
#include <cmath>

namespace diceflow {
namespace {

const RewriteRules& sharedRules() {
    static const RewriteRules rules(
        "Seasonal(year, peak = 0) <- Cos(2 * pi() * (Time() - peak) / year)\n"
        "Pause() <- 0\n"
        "DelayN(x, length, order) <- SmoothN(x, length, order)\n"
        "DelayN(x, length, order, initial) <- SmoothN(x, length, order, initial)\n");
    return rules;
}

const RewriteRules& insightMakerRules() {
    // A pulse includes its end. The slack keeps rounding from losing a repeat.
    static const RewriteRules rules(
        "Pulse(start, height = 1) <- IfThenElse(Time() = start, height, 0)\n"
        "Pulse(start, height, width) <- IfThenElse(Time() >= start and Time() <= start + width, "
        "height, 0)\n"
        "Pulse(start, height, width, every) <- IfThenElse(Time() >= start and IfThenElse(every > "
        "0, "
        "(Time() - start + 1e-9) mod every, Time() - start) <= width + 2e-9, height, 0)\n"
        "RandExp(rate) <- RandExp(1 / rate)\n");
    return rules;
}

/// `Max(PastValues(x))` is `PastMax(x)`.
void foldPastValues(Syntax& node) {
    for (const char* statistic : {"Max", "Min", "Mean", "Median", "StdDev"}) {
        if (isCallOf(node, statistic) && node.children.size() == 1 &&
            isCallOf(node.children[0], "PastValues")) {
            node = callNode(std::string("Past") + statistic, node.children[0].children);
        }
    }
}

/// `true` and `false` are numbers that keep their name.
bool isTruthValue(const Syntax& node) {
    return isComparisonOrLogic(node) || (node.kind == SyntaxKind::Number && !node.name.empty());
}

bool isWholeLiteral(const Syntax& node) {
    const auto value = literalValue(node);
    return value && *value == std::floor(*value);
}

const char* differenceOfCall(const Syntax& call, const TimeSettings& time) {
    const auto is = [&call](auto... names) { return (isCallOf(call, names) || ...); };
    const std::vector<Syntax>& arguments = call.children;
    const bool rk4 = time.integrator == Integrator::Rk4;
    if (is("Smooth", "Delay1", "Delay3")) {
        return "Smooth, Delay1 and Delay3 follow their plain recurrence. In StochSD they can lag "
               "by a step, "
               "and they jump when their length changes.";
    }
    if (is("PastCorrelation") && arguments.size() == 3) {
        return "PastCorrelation uses its period, which StochSD ignores.";
    }
    if (is("PastMean", "PastMedian", "PastStdDev", "PastCorrelation") && time.start > 0) {
        return "The Past functions count each row once. With a start after 0, StochSD can count "
               "the latest twice.";
    }
    if (is("Pulse", "PulseFcn") && arguments.size() == 3 &&
        literalValue(arguments[2]).value_or(0) < 0) {
        return "A pulse with a negative repeat fires once. In StochSD it repeats.";
    }
    if (is("Pulse", "PulseFcn") && rk4) {
        return "A pulse delivers its whole volume under RK4. In StochSD it does not.";
    }
    if (is("DT", "TimeStep") && rk4) {
        return "DT() is the step. Under RK4, StochSD gives half of it.";
    }
    if (is("StopIf") && arguments.size() == 1 && !isTruthValue(arguments[0])) {
        return "StopIf does not stop at a condition of 0. In StochSD any number stops the run.";
    }
    if (is("RandPoisson") && arguments.size() == 1 &&
        literalValue(arguments[0]).value_or(701) > 700) {
        return "RandPoisson is right at any mean. In StochSD it goes wrong above a mean of about "
               "700.";
    }
    if ((is("RandGamma") && !arguments.empty() && !isWholeLiteral(arguments[0])) ||
        (is("RandBeta") && !std::ranges::all_of(arguments, isWholeLiteral))) {
        return "RandGamma and RandBeta take shapes with fractions. StochSD rounds them down.";
    }
    return nullptr;
}

} // namespace

void rewriteSsdFunctions(Syntax& tree, Dialect dialect, double yearLength, const IsOwnName& isOwn) {
    forEachNode(tree, [&](Syntax& node) {
        foldPastValues(node);
        if (isCallOf(node, "Seasonal") && !isOwn(node.name)) {
            node.children.insert(node.children.begin(), numberNode(yearLength));
        }
    });
    sharedRules().rewrite(tree, nullptr, isOwn);
    if (dialect == Dialect::InsightMaker) {
        insightMakerRules().rewrite(tree, nullptr, isOwn);
    }
}

std::vector<std::string> differencesIn(const Syntax& tree, std::string_view text,
                                       const TimeSettings& time, Dialect dialect) {
    std::vector<std::string> differences;
    const auto add = [&differences](const char* message) {
        if (message != nullptr && std::ranges::find(differences, message) == differences.end()) {
            differences.emplace_back(message);
        }
    };
    if (time.integrator == Integrator::Rk4 && drawsRandomly(tree)) {
        add("Random values are drawn once in each step, not again in each stage of RK4.");
    }
    if (dialect != Dialect::StochSd) {
        return differences;
    }
    forEachNode(tree, [&](const Syntax& node) {
        add(node.kind == SyntaxKind::Call ? differenceOfCall(node, time) : nullptr);
        if (node.kind == SyntaxKind::Unary && node.op == Operator::Not &&
            node.children[0].kind == SyntaxKind::Binary) {
            // Its span starts with the parenthesis, if the operand has its own.
            const Syntax& operand = node.children[0];
            if (text[operand.span.begin] != '(' ||
                operand.span.begin == operand.children[0].span.begin) {
                add("\"not\" covers the whole comparison or sum after it. In StochSD it covers "
                    "only the first operand.");
            }
        }
    });
    return differences;
}

} // namespace diceflow
