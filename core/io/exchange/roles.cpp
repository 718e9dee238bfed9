#include "core/io/exchange/roles.h"

#include "core/io/exchange/import_steps.h"
#include "core/io/exchange/syntax_queries.h"
#include "core/lang/lexer.h"
#include "core/lang/model_equations.h"
#include "core/lang/parser.h"
#include "core/lang/printer.h"
#include "core/lang/tree.h"

#include <algorithm>

namespace diceflow {
namespace {

bool isProduct(const Syntax& node, Operator op = Operator::Multiply) {
    return node.kind == SyntaxKind::Binary && node.op == op;
}

/// The x of `PoFlow(x)`, or of the same written out: `RandPoisson(Max(x, 0) * DT()) / DT()`.
const Syntax* diceRate(const Syntax& node) {
    if (isCallOf(node, "PoFlow") && node.children.size() == 1) {
        return node.children.data();
    }
    if (!isProduct(node, Operator::Divide) || !isCallOf(node.children[1], "DT")) {
        return nullptr;
    }
    const Syntax& draw = node.children[0];
    if (!isCallOf(draw, "RandPoisson") || draw.children.size() != 1 ||
        !isProduct(draw.children[0]) || !isCallOf(draw.children[0].children[1], "DT")) {
        return nullptr;
    }
    const Syntax& rate = draw.children[0].children[0];
    const bool clipped =
        isCallOf(rate, "Max") && rate.children.size() == 2 && literalValue(rate.children[1]) == 0;
    return clipped ? rate.children.data() : &rate;
}

/// The first argument, if the element's whole equation is such a call.
std::optional<std::string> wrappedIn(const Element& element, std::string_view function,
                                     const std::vector<double>& rest = {}) {
    const Parsed parsed = parseEquation(element.equation.text());
    const Syntax* call = soleExpression(parsed.tree);
    if (call == nullptr || !isCallOf(*call, function) || call->children.size() != rest.size() + 1 ||
        !std::equal(
            rest.begin(), rest.end(), call->children.begin() + 1,
            [](double value, const Syntax& argument) { return literalValue(argument) == value; })) {
        return std::nullopt;
    }
    return printEquation(call->children.front(), {.keepBrackets = true});
}

void restoreConstant(Element& element) {
    for (const char* function : {"Fix", "Initial"}) {
        if (const auto value = wrappedIn(element, function)) {
            element.equation = Equation(*value);
            element.details = Constant{};
        }
    }
}

bool isShownElsewhere(const Diagram& diagram, Id element) {
    const auto among = [element](const auto& items) {
        return std::ranges::any_of(items,
                                   [element](const auto& item) { return item.element == element; });
    };
    return among(diagram.ghosts) || among(diagram.numberBoxes) || among(diagram.timePlot.series) ||
           std::ranges::any_of(diagram.displays, [&among](const Display& display) {
               return among(display.plot.series);
           });
}

/// Copies the condition of an auxiliary into a setting, and returns whether the auxiliary can go.
bool restoreCondition(const Model& model, const Element& element, std::string& setting) {
    auto condition = wrappedIn(element, "StopIf");
    condition = condition ? condition : wrappedIn(element, "IfThenElse", {1, 0});
    if (!condition) {
        return false;
    }
    setting = *condition;
    const ModelNames names(model);
    return !isShownElsewhere(model.diagram, element.id) &&
           std::ranges::none_of(model.elements, [&](const Element& user) {
               return std::ranges::count(names.usedBy(user), element.id) > 0;
           });
}

} // namespace

bool makeDiceFlow(Element& flow, bool allowBatch) {
    auto* details = flow.as<Flow>();
    const std::string text = flow.equation.text();
    const Parsed parsed = parseEquation(text);
    const Syntax* value = soleExpression(parsed.tree);
    if (details == nullptr || details->stochastic || flow.equation.isPerCell() ||
        value == nullptr) {
        return false;
    }
    const bool batched = allowBatch && isProduct(*value);
    const Syntax* rate = diceRate(batched ? value->children[1] : *value);
    if (rate == nullptr) {
        return false;
    }
    details->stochastic = true;
    details->nonNegative = false;
    details->batch = batched ? printEquation(value->children[0]) : "";
    flow.equation = Equation(text.substr(0, value->span.begin).append(textOf(rate->span, text)) +
                             text.substr(value->span.end));
    return true;
}

void restoreFromExport(Model& model, const std::unordered_map<Id, std::string>& roles) {
    Id stop = Id::None;
    Id skip = Id::None;
    for (Element& element : model.elements) {
        const std::string mark = roles.contains(element.id) ? roles.at(element.id) : "";
        if (mark == role::dice) {
            makeDiceFlow(element, true);
        } else if (element.kind() == ElementKind::Auxiliary && mark == role::constant) {
            restoreConstant(element);
        } else if (element.kind() == ElementKind::Auxiliary) {
            stop = mark == role::stopWhen ? element.id : stop;
            skip = mark == role::skipWhen ? element.id : skip;
        }
    }
    for (const auto& [id, setting] : {std::pair(stop, &model.time.stopWhen),
                                      std::pair(skip, &model.studies.statistics.skipWhen)}) {
        if (const Element* element = model.find(id);
            element != nullptr && restoreCondition(model, *element, *setting)) {
            const Id gone = id;
            std::erase_if(model.elements,
                          [gone](const Element& other) { return other.id == gone; });
            std::erase_if(model.diagram.links, [gone](const Link& link) {
                return link.to == gone || link.from == gone;
            });
            model.diagram.places.erase(gone);
        }
    }
}

} // namespace diceflow
