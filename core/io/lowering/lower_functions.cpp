#include "core/io/lowering/lower_functions.h"

#include "core/compile/compile.h"
#include "core/lang/printer.h"
#include "core/lang/tree.h"
#include "core/model/limits.h"

#include <algorithm>

namespace diceflow {
namespace {

// The built-ins of core/functions work on the compiler's graph, with lazy arguments and random
// streams that no other program has, so these rules say them again. export_test compares the two.
// A level with the rate `(next - level) / DT()` is a memory of one step.
constexpr std::string_view commonRuleText = R"(
SafeDivide(a, b, otherwise = 0) <- IfThenElse(b = 0, otherwise, a / b)
Truncate(x) <- IfThenElse(x < 0, -Floor(-x), Floor(x))
Sinh(x) <- (Exp(x) - Exp(-x)) / 2
Cosh(x) <- (Exp(x) + Exp(-x)) / 2
Tanh(x) <- 1 - 2 / (Exp(Min(2 * x, 700)) + 1)
ArcTan2(y, x) <- IfThenElse(x = 0, Sign(y) * pi() / 2, ArcTan(y / x) + IfThenElse(x > 0, 0, IfThenElse(y < 0, -pi(), pi())))
RandWeibull(shape, scale) <- scale * RandExp(1)^(1 / shape)
RandGeometric(p) <- IfThenElse(p >= 1, 1, 1 + Floor(-RandExp(1) / Ln(1 - p)))
RandCorrelated(x, meanX, sdX, mean, sd, r) <- mean + sd * (r * (x - meanX) / sdX + Sqrt(1 - r^2) * RandNormal(0, 1))
BinomialPulse(moment, n, p, every = 0) <- IfThenElse(Pulse(moment, 1, every) > 0, RandBinomial(Max(n, 0), p) / DT(), 0)
Distort(x, sd, memory, bias = 0) <- Noise(x, sd, memory) + bias
Function Noise(mean, sd, memory)
  noise <- Level(RandNormal(0, 1), (noise * (Exp(-DT() / memory) - 1) + Sqrt(1 - Exp(-2 * DT() / memory)) * RandNormal(0, 1)) / DT())
  mean + sd * noise
End Function
Function Redraw(value, interval)
  due <- IfThenElse(Time() + DT() / 1e9 >= mark, 1, 0)
  until <- mark + IfThenElse(due > 0, interval, 0)
  over <- IfThenElse(Time() + DT() / 1e9 >= until, 1, 0)
  drawn <- IfThenElse(IfThenElse(restarts > 0.5, over, due) > 0, value, kept)
  mark <- Level(TS(), (IfThenElse(over > 0, Time(), until) - mark) / DT())
  restarts <- Level(0, (over - restarts) / DT())
  kept <- Level(0, (drawn - kept) / DT())
  drawn
End Function
Function TimeMean(x)
  total <- Level(0, x)
  IfThenElse(Time() > TS(), total / (Time() - TS()), x)
End Function
TimeCovariance(x, y) <- TimeMean(x * y) - TimeMean(x) * TimeMean(y)
TimeVariance(x) <- Max(TimeMean(x^2) - TimeMean(x)^2, 0)
TimeStdDev(x) <- Sqrt(TimeVariance(x))
TimeCorrelation(x, y) <- SafeDivide(TimeCovariance(x, y), TimeStdDev(x) * TimeStdDev(y))
TimeMin(x) <- PastMin(x)
TimeMax(x) <- PastMax(x)
FirstTime(condition) <- FirstTime(condition, Time())
Function FirstTime(condition, otherwise)
  seen <- Level(0, IfThenElse(condition and seen < 0.5, 1 / DT(), 0))
  first <- Level(0, IfThenElse(condition and seen < 0.5, Time() / DT(), 0))
  IfThenElse(seen > 0.5, first, IfThenElse(condition, Time(), otherwise))
End Function
Function MaterialLag(x, length, initial)
  content <- Level(initial * length, x - content / length)
  content / length
End Function
)";

const RewriteRules& commonRules() {
    static const RewriteRules rules(commonRuleText);
    return rules;
}

/// A draw from a list is a table with steps, read at a uniform share of the total weight.
std::optional<Syntax> empiricalDraw(const Syntax& call, Helpers& helpers) {
    const std::vector<Syntax>& values = call.children.front().children;
    const bool weighted = call.children.size() > 1;
    if (call.children.front().kind != SyntaxKind::List ||
        (weighted && call.children[1].children.size() != values.size())) {
        return std::nullopt;
    }
    Table table{.interpolation = Interpolation::Step};
    double total = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
        const auto value = literalValue(values[i]);
        const auto weight = weighted ? literalValue(call.children[1].children[i]) : 1;
        if (!value || !weight) {
            return std::nullopt;
        }
        if (*weight > 0) {
            table.points.push_back({total, *value});
            total += *weight;
        }
    }
    return holdTable(table, callNode("Rand", {numberNode(0), numberNode(total)}), helpers);
}

} // namespace

Syntax holdTable(const Table& table, const Syntax& input, Helpers& helpers) {
    Element& element = helpers.add(ElementKind::Table, helpers.newName("table"), input);
    element.details = table;
    return elementNode(element.name);
}

FunctionLowering::FunctionLowering(const Model& model, const ExportTarget& target)
    : m_model(model), m_target(target) {
    for (const Element& element : model.elements) {
        if (const auto* table = element.as<Table>()) {
            m_tables.insert(element.name, *table);
        }
    }
}

void FunctionLowering::lower(Syntax& expression, Helpers& helpers) {
    m_equalHelpers.note(helpers);
    lowerTree(expression, helpers);
}

void FunctionLowering::lowerTree(Syntax& tree, Helpers& helpers) {
    // From the outside in, so that what a helper takes over is lowered once, as that helper.
    while (lowerNode(tree, helpers)) {
    }
    for (Syntax& child : tree.children) {
        lowerTree(child, helpers);
    }
}

bool FunctionLowering::lowerNode(Syntax& node, Helpers& helpers) {
    if (m_target.rewrite(node, helpers)) {
        return true;
    }
    if (node.kind != SyntaxKind::Call) {
        return false;
    }
    const std::size_t count = node.children.size();
    std::optional<Syntax> result;
    if (const Table* table = m_tables.find(node.name); node.bracketed) {
        result = table == nullptr || m_target.callsTables || count != 1
                     ? result
                     : holdTable(*table, node.children[0], helpers);
    } else if (node.name == "RandTable" && count == 1) {
        result = tableDraw(node);
    } else if (node.name == "RandEmpirical" && count > 0) {
        result = empiricalDraw(node, helpers);
    } else if (node.name == "RandMultinomial" && count > 2) {
        result = multinomialShare(node, helpers);
    } else if ((node.name == "SmoothN" || node.name == "MaterialDelay") && count > 2) {
        result = m_target.hasLagsOfAnyOrder ? result : chainOfLags(node, helpers);
    } else {
        result = m_target.rules.apply(node, &helpers);
        result = result ? result : commonRules().apply(node, &helpers);
    }
    if (result) {
        node = std::move(*result);
        return true;
    }
    return false;
}

std::optional<double> FunctionLowering::known(const Syntax& node) const {
    const auto literal = literalValue(node);
    return literal ? literal : constantValue(m_model, printEquation(node));
}

std::optional<Syntax> FunctionLowering::tableDraw(const Syntax& call) {
    const Table* table = m_tables.find(call.children.front().name);
    if (table == nullptr) {
        return std::nullopt;
    }
    Syntax draw =
        callNode(table->interpolation == Interpolation::Step ? "RandEmpirical" : "RandDist",
                 {listNode({}), listNode({})});
    for (const TablePoint& point : table->points) {
        draw.children[0].children.push_back(numberNode(point.x));
        draw.children[1].children.push_back(numberNode(point.y));
    }
    return draw;
}

/// Each share is a binomial part of what the earlier ones leave.
std::optional<Syntax> FunctionLowering::multinomialShare(const Syntax& call, Helpers& helpers) {
    const std::vector<Syntax>& weights = call.children[1].children;
    const auto index = known(call.children[2]);
    const auto group = call.children.size() > 3 ? known(call.children[3]) : 1;
    if (call.children[1].kind != SyntaxKind::List || !index || !group) {
        return std::nullopt;
    }
    std::vector<Syntax>& shares = m_splits[m_equalHelpers.textOf(
        listNode({call.children[0], call.children[1], numberNode(*group)}))];
    if (shares.empty()) {
        Syntax left = helpers.hold(callNode("Floor", {call.children[0]}), "total");
        for (auto weight = weights.begin(); weight != weights.end(); ++weight) {
            if (weight + 1 == weights.end()) {
                shares.push_back(left);
                break;
            }
            const Syntax chance =
                callNode("SafeDivide", {*weight, callNode("Sum", {weight, weights.end()})});
            shares.push_back(helpers.hold(callNode("RandBinomial", {left, chance}), "share"));
            left = helpers.hold(binaryNode(Operator::Subtract, left, shares.back()), "left");
        }
    }
    if (!(*index >= 1 && *index <= static_cast<double>(shares.size()))) {
        return std::nullopt;
    }
    return shares[static_cast<std::size_t>(*index) - 1];
}

std::optional<Syntax> FunctionLowering::chainOfLags(const Syntax& call, Helpers& helpers) const {
    const double order = known(call.children[2]).value_or(0);
    if (!(order >= 1 && order <= limits::stageOrder)) {
        return std::nullopt;
    }
    Syntax input = helpers.hold(call.children[0], "input");
    const Syntax length =
        helpers.hold(binaryNode(Operator::Divide, call.children[1], numberNode(order)), "lag");
    const Syntax initial =
        call.children.size() > 3 ? call.children[3] : callNode("Initial", {input});
    for (int i = 0; i < order; ++i) {
        input = helpers.hold(
            callNode(call.name == "SmoothN" ? "Smooth" : "MaterialLag", {input, length, initial}),
            "stage");
    }
    return input;
}

} // namespace diceflow
