#include "core/advice/advice.h"
#include "core/io/dflow/dflow.h"
#include "core/lang/parser.h"
#include "core/lang/printer.h"
#include "core/lang/rename.h"
#include "core/lang/tree.h"
#include "tests/fuzz/brief_run.h"
#include "tests/fuzz/harness.h"

namespace diceflow::fuzz {
namespace {

/// Something of every kind for the equation to name.
constexpr std::string_view surroundings = R"({
  "diceflow": 1,
  "time": {"stop": 3, "step": 1, "unit": "day"},
  "dimensions": [{"name": "Sex", "elements": ["m", "f"]},
                 {"name": "Age", "elements": ["0-14", "mid", "65+"]}],
  "stocks": [{"name": "S", "initial": 9, "over": ["Age"], "unit": "person"},
             {"name": "I", "initial": 1, "stage": {"mean": "k", "order": "k"}}],
  "flows": [{"name": "F", "from": "S", "to": "I", "over": ["Age"], "stochastic": true},
            {"name": "Exit", "from": "I", "stochastic": true}],
  "constants": [{"name": "k", "value": 2}, {"name": "C", "value": 1, "over": ["Age", "Age"]},
                {"name": "W", "value": 1, "over": ["Sex", "Age"]}],
  "tables": [{"name": "My table", "input": "Time", "points": [[0, 1], [2, 3]]}]
})";

} // namespace

void tryInput(std::string_view bytes) {
    const Parsed parsed = parseEquation(bytes);
    if (parsed.error) {
        const Span span = parsed.error->span;
        require(span.begin <= span.end && span.end <= bytes.size(), "a fault lies in the text");
    } else if (const Parsed again = parseEquation(printEquation(parsed.tree)); !again.error) {
        require(sameTree(parsed.tree, again.tree), "a printed tree reads back the same");
    }

    // Compiling takes far longer than parsing, and most inputs do not parse.
    if (parsed.error && bytes.size() % 16 != 0) {
        return;
    }
    static const Model blank = readDflow(surroundings).model;
    Model model = blank;
    model.find("F")->equation = Equation(std::string(bytes));
    model.time.method = allMethods.at(bytes.size() % allMethods.size());
    review(model);
    runBriefly(model);
    renameElement(model, model.find("k")->id, "New name");
    require(parsed.error || !parseEquation(model.find("F")->equation.text()).error,
            "renaming keeps an equation readable");
    renameDimensionElement(model, 1, 0, "young");
}

} // namespace diceflow::fuzz
