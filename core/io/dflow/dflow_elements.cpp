#include "core/io/dflow/dflow_elements.h"

#include "core/model/names.h"

#include <algorithm>

namespace diceflow {
namespace {

/// A matrix may be written as a list of rows.
void readCells(const Json& list, std::vector<std::string>& cells, JsonReport& report) {
    if (list.items.empty()) {
        report.error(list, "The list of equations in " + inQuotes(report.key) + " is empty.");
    }
    for (const Json& item : list.items) {
        if (item.items.size() != list.items.front().items.size()) {
            report.error(item, "The rows of " + inQuotes(report.key) + " differ in length.");
        } else if (item.kind == Json::Kind::Array) {
            readCells(item, cells, report);
        } else {
            equationText().read(item, cells.emplace_back(), report);
        }
    }
}

Codec<Equation> equationCodec() {
    return {[](const Json& json, Equation& equation, JsonReport& report) {
                if (json.kind != Json::Kind::Array) {
                    equationText().read(json, equation.cells.front(), report);
                    return;
                }
                std::vector<std::string> cells;
                readCells(json, cells, report);
                if (cells.size() == 1) {
                    report.warning(json, "The list in " + inQuotes(report.key) +
                                             " has one equation, which is used for all cells.");
                }
                if (!cells.empty()) {
                    equation.cells = std::move(cells);
                }
            },
            [](const Equation& equation) {
                return equation.isPerCell() ? listOf(equationText()).write(equation.cells)
                                            : equationText().write(equation.text());
            }};
}

/// `S`, `S[young, Sex]` or, as in an equation, `[My stock][young]`.
FlowEnd parseFlowEnd(std::string_view text) {
    text = trimmed(text);
    const bool bracketed = text.starts_with('[') && text.find(']') != std::string_view::npos;
    const std::size_t nameEnd =
        bracketed ? text.find(']') + 1 : std::min(text.find('['), text.size());
    std::string_view rest = trimmed(text.substr(nameEnd));
    FlowEnd end{
        std::string(trimmed(bracketed ? text.substr(1, nameEnd - 2) : text.substr(0, nameEnd))),
        {}};
    if (end.stock.empty() || (!rest.empty() && !(rest.starts_with('[') && rest.ends_with(']')))) {
        return {std::string(text), {}};
    }
    int depth = 0;
    std::size_t start = 1;
    for (std::size_t i = 1; i < rest.size(); ++i) {
        if ((rest[i] == ',' && depth == 0) || i + 1 == rest.size()) {
            end.subscripts.emplace_back(trimmed(rest.substr(start, i - start)));
            start = i + 1;
        }
        depth +=
            (rest[i] == '(' || rest[i] == '[' ? 1 : 0) - (rest[i] == ')' || rest[i] == ']' ? 1 : 0);
    }
    return end;
}

void flowEndFields(JsonFields& json, FlowEnd& end) {
    json.required("stock", end.stock);
    json.field("subscripts", end.subscripts);
}

Codec<FlowEnd> flowEndCodec() {
    return {[](const Json& json, FlowEnd& end, JsonReport& report) {
                if (json.kind == Json::Kind::Object) {
                    objectOf<FlowEnd>(flowEndFields).read(json, end, report);
                } else if (report.expect(json, Json::Kind::String)) {
                    end = parseFlowEnd(json.text);
                }
            },
            [](const FlowEnd& end) {
                std::string text = end.stock;
                for (const std::string& subscript : end.subscripts) {
                    text += (&subscript == end.subscripts.data() ? "[" : ",") + subscript;
                }
                text += end.subscripts.empty() ? "" : "]";
                // The long form keeps a faulty name as it is.
                return parseFlowEnd(text) == end ? Json::string(text)
                                                 : objectOf<FlowEnd>(flowEndFields).write(end);
            }};
}

void sojournFields(JsonFields& json, StageBranch& branch) {
    // "fixed" stands in for the order; the flag is for an order that is kept though not in use.
    const bool byWord = branch.fixed && branch.order == StageBranch{}.order;
    std::string order = byWord                            ? "fixed"
                        : sameName(branch.order, "fixed") ? "[fixed]"
                                                          : branch.order;
    bool flag = branch.fixed && !byWord;
    json.stated("mean", branch.mean, equationText());
    json.stated("order", order, equationText());
    json.field("fixed", flag);
    const bool word = sameName(order, "fixed");
    branch.fixed = flag || word;
    branch.order = word ? StageBranch{}.order : order;
}

void branchFields(JsonFields& json, StageBranch& branch) {
    json.stated("weight", branch.weight, equationText());
    sojournFields(json, branch);
}

void parallelFields(JsonFields& json, Stage& stage) {
    json.stated("branches", stage.branches, listOf(objectOf<StageBranch>(branchFields)));
}

Codec<Stage> stageCodec() {
    return {[](const Json& json, Stage& stage, JsonReport& report) {
                if (json.find("branches") == nullptr) {
                    objectOf<StageBranch>([](JsonFields& fields, StageBranch& branch) {
                        std::vector<std::string> none; // So that a misspelling finds the key.
                        fields.field("branches", none);
                        sojournFields(fields, branch);
                    }).read(json, stage.branches.emplace_back(), report);
                } else if (json.find("mean") != nullptr || json.find("order") != nullptr) {
                    report.error(json,
                                 R"(A stage has "mean" and "order", or "branches", but not both.)");
                } else {
                    objectOf<Stage>(parallelFields).read(json, stage, report);
                }
            },
            [](const Stage& stage) {
                return stage.branches.size() == 1 && stage.branches.front().weight == "1"
                           ? objectOf<StageBranch>(sojournFields).write(stage.branches.front())
                           : objectOf<Stage>(parallelFields).write(stage);
            }};
}

Codec<TablePoint> tablePointCodec() {
    return {[](const Json& json, TablePoint& point, JsonReport& report) {
                if (json.kind != Json::Kind::Array || json.items.size() != 2) {
                    report.mustBe(json, "a pair of numbers such as [0, 1.5]");
                    return;
                }
                plain<double>().read(json.items[0], point.x, report);
                plain<double>().read(json.items[1], point.y, report);
            },
            [](const TablePoint& point) {
                return Json::array({Json::number(point.x), Json::number(point.y)});
            }};
}

/// A matrix with its rows and columns exchanged has the right number of cells, in the wrong order.
void checkRowLength(const Json& equations, const Element& element,
                    const std::vector<Dimension>& dimensions, JsonReport& report) {
    const Json* row = &equations;
    while (!row->items.empty() && row->items.front().kind == Json::Kind::Array) {
        row = row->items.data();
    }
    if (row == &equations || element.over.size() < 2) {
        return;
    }
    for (const Dimension& last : dimensions) {
        if (sameName(last.name, element.over.back()) && row->items.size() != last.elements.size()) {
            report.warning(equations, "The rows of " + inQuotes(equations.key) +
                                          " have the length " + std::to_string(row->items.size()) +
                                          ", but the last dimension, " + inQuotes(last.name) +
                                          ", has " + std::to_string(last.elements.size()) +
                                          " elements. Are rows and columns exchanged?");
        }
    }
}

void elementFields(JsonFields& json, Element& element) {
    static const auto equation = equationCodec();
    json.required("name", element.name);
    json.field("over", element.over);
    if (auto* stock = element.as<Stock>()) {
        json.field("initial", element.equation, equation);
        json.field("nonNegative", stock->nonNegative);
        json.field("stage", stock->stage, optionalOf(stageCodec()));
    } else if (auto* flow = element.as<Flow>()) {
        json.field("from", flow->from, flowEndCodec());
        json.field("to", flow->to, flowEndCodec());
        json.field("rate", element.equation, equation);
        json.field("stochastic", flow->stochastic);
        json.field("batch", flow->batch, equationText());
        json.field("nonNegative", flow->nonNegative);
    } else if (auto* constant = element.as<Constant>()) {
        json.field("value", element.equation, equation);
        json.field("min", constant->min);
        json.field("max", constant->max);
        json.field("sliderStep", constant->sliderStep);
    } else if (auto* table = element.as<Table>()) {
        json.field("input", element.equation, equation);
        json.stated("points", table->points, listOf(tablePointCodec()));
        json.field("interpolation", table->interpolation, oneOf<Interpolation>({"linear", "step"}));
        json.field("extrapolate", table->extrapolate);
    } else {
        json.field("equation", element.equation, equation);
    }
    json.field("unit", element.unit);
    json.field("note", element.note);
    json.field("stream", element.stream);
    json.field("unsupported", element.unsupported);
}

} // namespace

Codec<Element> elementCodec(ElementKind kind, const std::vector<Dimension>& dimensions) {
    const auto object = objectOf<Element>(elementFields, blankElement(kind));
    return {[object, &dimensions](const Json& json, Element& element, JsonReport& report) {
                const Json* name = json.find("name");
                report.element = name == nullptr ? "" : name->text;
                object.read(json, element, report);
                for (const char* key : {"initial", "rate", "equation", "value", "input"}) {
                    if (const Json* equations = json.find(key)) {
                        checkRowLength(*equations, element, dimensions, report);
                    }
                }
                report.element.clear();
            },
            object.write};
}

} // namespace diceflow
