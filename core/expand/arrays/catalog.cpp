#include "core/expand/arrays/catalog.h"

#include "core/expand/cells.h"
#include "core/model/limits.h"

#include <algorithm>

namespace diceflow::arrays {
namespace {

constexpr std::size_t mostDimensions = 16;

std::optional<std::string> indexLabels(Extent& extent) {
    if (auto fault = nameFault(extent.name())) {
        return fault;
    }
    if (extent.size() == 0) {
        return "It has no elements.";
    }
    for (std::size_t at = 0; at < extent.size(); ++at) {
        const std::string& label = extent.label(at);
        extent.longestLabel = std::max(extent.longestLabel, label.size());
        if (const auto fault = nameFault(label)) {
            return inQuotes(label) + " cannot be one of its elements. " + *fault;
        }
        if (label.find(',') != std::string::npos) {
            return "Its element " + inQuotes(label) + " has a comma, which separates subscripts.";
        }
        if (!extent.positions.insert(label, at)) {
            return "It lists " + inQuotes(label) + " twice.";
        }
    }
    return std::nullopt;
}

} // namespace

std::string describeShape(const Shape& shape) {
    std::string text = shape.empty() ? "not an array" : "over ";
    for (std::size_t i = 0; i < shape.size(); ++i) {
        text += (i == 0 ? "" : i + 1 == shape.size() ? " and " : ", ") + shape[i]->name();
    }
    return text;
}

std::string Entry::labelOf(std::size_t cell) const {
    std::string label;
    std::size_t stride = cells;
    for (const Extent* extent : shape) {
        stride /= extent->size();
        label.append(label.empty() ? "" : ",").append(extent->label(cell / stride));
        cell %= stride;
    }
    return label;
}

std::string Entry::nameOf(std::size_t cell) const {
    return shape.empty() ? element->name : cellName(element->name, labelOf(cell));
}

std::size_t Entry::nameBytes() const {
    std::size_t each = std::max(element->name.size(), element->stream.size());
    for (const Extent* extent : shape) {
        each += extent->longestLabel;
    }
    return each * cells;
}

Catalog::Catalog(const Model& model, Problems& problems) {
    addDimensions(model, problems);
    m_entries.reserve(model.elements.size());
    for (const Element& element : model.elements) {
        const auto report = [&](std::string message, Field field) {
            problems.push_back(
                {Severity::Error, std::move(message), element.name, element.id, field});
        };
        if (const auto fault = nameFault(element.name)) {
            report(*fault, Field::Name);
        }
        if (!m_entriesByName.insert(element.name, m_entries.size())) {
            report("Duplicate name: another element is already called " +
                       inQuotes(entry(element.name)->element->name) + " (names ignore case).",
                   Field::Name);
            continue;
        }
        Entry added{.element = &element, .firstCell = m_cellCount};
        if (const auto fault = findShape(added)) {
            report(*fault, Field::Dimensions);
            added.sound = false;
        }
        if (!added.sound) {
            added.shape.clear();
            added.cells = 1;
        }
        m_cellCount += added.cells;
        m_nameBytes += added.nameBytes();
        m_entries.push_back(std::move(added));
    }
}

void Catalog::addDimensions(const Model& model, Problems& problems) {
    NameIndex<std::size_t> families;
    for (const Dimension& dimension : model.dimensions) {
        Extent& added = m_extents.emplace_back(Extent{&dimension});
        auto fault = indexLabels(added);
        if (!m_extentsByName.insert(dimension.name, &added)) {
            fault = "Another dimension has the same name.";
        }
        if (fault) {
            added.sound = false;
            problems.push_back({.message = "Dimension " + inQuotes(dimension.name) + ": " + *fault,
                                .field = Field::Dimensions});
        }
        std::string labels;
        for (const std::string& label : dimension.elements) {
            labels.append(label).append(",");
            m_extentsByLabel.insert(label, &added);
        }
        families.insert(labels, m_extents.size());
        added.family = *families.find(labels);
    }
}

std::optional<std::string> Catalog::findShape(Entry& entry) const {
    if (entry.element->over.size() > mostDimensions) {
        return "An array has at most " + std::to_string(mostDimensions) + " dimensions.";
    }
    for (const std::string& name : entry.element->over) {
        const Extent* found = extent(name);
        if (found == nullptr) {
            std::vector<std::string> known;
            for (std::size_t i = 0; i < std::min<std::size_t>(m_extents.size(), 100); ++i) {
                known.push_back(m_extents[i].name());
            }
            return "There is no dimension " + inQuotes(name) + "." + didYouMean(name, known);
        }
        entry.sound = entry.sound && found->sound;
        entry.shape.push_back(found);
        entry.cells *= found->size();
        if (m_cellCount + entry.cells > limits::expandedElements) {
            return "With this array's cells the model has more than " +
                   std::to_string(limits::expandedElements) + " elements.";
        }
    }
    if (!entry.shape.empty() && m_nameBytes + entry.nameBytes() > limits::fileBytes) {
        return "With this array's cells the model's names take more than " +
               std::to_string(limits::fileBytes >> 20U) + " MB.";
    }
    return std::nullopt;
}

const Entry* Catalog::entry(std::string_view name) const {
    const std::size_t* found = m_entriesByName.find(name);
    return found == nullptr ? nullptr : &m_entries[*found];
}

const Extent* Catalog::extent(std::string_view name) const {
    const auto* found = m_extentsByName.find(name);
    return found == nullptr ? nullptr : *found;
}

const Extent* Catalog::extentWithLabel(std::string_view label) const {
    const auto* found = m_extentsByLabel.find(label);
    return found == nullptr ? nullptr : *found;
}

} // namespace diceflow::arrays
