#include "core/io/exchange/import_steps.h"

#include "core/io/exchange/foreign_geometry.h"
#include "core/io/exchange/syntax_queries.h"
#include "core/lang/lexer.h"
#include "core/lang/printer.h"
#include "core/model/limits.h"
#include "core/model/number_text.h"
#include "core/model/time_grid.h"

#include <algorithm>
#include <cmath>

namespace diceflow {

Problem noticeOn(const Element& element, std::string message, Severity severity) {
    return {severity, std::move(message), element.name, element.id};
}

void markUnsupported(Element& element, const std::string& reason) {
    constexpr std::size_t longest = 1000;
    if (element.unsupported.size() < longest &&
        element.unsupported.find(reason) == std::string::npos) {
        element.unsupported += (element.unsupported.empty() ? "" : " ") + reason;
    }
}

void stopAtWholeStep(TimeSettings& time, Problems& problems) {
    if (!(time.step > 0 && time.stop > time.start &&
          (time.stop - time.start) / time.step < limits::steps)) {
        return; // The check of the model names the fault.
    }
    if (const TimeGrid grid(time); grid.hasShortLastStep()) {
        const double stop = grid.timeOf(grid.lastRow() - 1);
        problems.push_back({Severity::Notice, "The stop time " + exactText(time.stop) +
                                                  " is cut to the last whole step, " +
                                                  exactText(stop) + "."});
        time.stop = stop;
    }
}

Seed seedOfNumber(double number) {
    return Seed{static_cast<std::uint64_t>(std::min(std::abs(number), 0x1p63))};
}

std::string printWithComments(const Syntax& tree, std::string_view original) {
    std::string text = printEquation(tree);
    const char* gap = text.empty() ? "" : "  ";
    for (const std::string_view comment : commentsIn(original)) {
        text.append(gap).append(comment);
        gap = "\n";
    }
    return text;
}

void addSliders(Model& model, const std::unordered_map<Id, Constant>& ranges, UniqueNames& names) {
    std::vector<Element> added;
    for (Element& element : model.elements) {
        const auto range = ranges.find(element.id);
        const bool isStock = element.kind() == ElementKind::Stock;
        if (range == ranges.end()) {
            continue;
        }
        if (element.kind() == ElementKind::Constant) {
            element.details = range->second;
        } else if ((isStock || element.kind() == ElementKind::Flow) &&
                   !element.equation.isPerCell() && parseNumber(element.equation.text())) {
            added.push_back({.name = names.claim(element.name + (isStock ? " at start" : " rate")),
                             .equation = element.equation,
                             .details = range->second,
                             .unit = element.unit});
            element.equation = Equation(referenceTo(added.back().name));
        }
    }
    Id nextFreeId = model.unusedId();
    for (Element& element : added) {
        element.id = takeId(nextFreeId);
        model.elements.push_back(std::move(element));
    }
}

} // namespace diceflow
