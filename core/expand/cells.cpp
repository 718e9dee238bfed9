#include "core/expand/cells.h"

#include "core/model/limits.h"
#include "core/model/names.h"

#include <algorithm>

namespace diceflow {

std::vector<std::string> cellLabels(const Model& model, const Element& element) {
    std::vector<std::string> labels;
    for (const std::string& name : element.over) {
        const auto dimension = std::ranges::find_if(
            model.dimensions, [&name](const Dimension& each) { return sameName(each.name, name); });
        if (dimension == model.dimensions.end() || dimension->elements.empty() ||
            labels.size() * dimension->elements.size() > limits::expandedElements) {
            return {};
        }
        std::vector<std::string> longer;
        for (const std::string& start : labels) {
            for (const std::string& label : dimension->elements) {
                longer.push_back(start + "," + label);
            }
        }
        if (labels.empty()) {
            labels = dimension->elements;
        } else {
            labels = std::move(longer);
        }
    }
    return labels;
}

std::string cellName(std::string_view array, std::string_view label) {
    return std::string(array).append("[").append(label).append("]");
}

std::string_view withoutSubscripts(std::string_view name) {
    return name.substr(0, name.find('['));
}

} // namespace diceflow
