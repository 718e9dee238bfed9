#pragma once

#include "core/model/model.h"
#include "core/model/names.h"
#include "core/model/problem.h"

#include <deque>

namespace diceflow::arrays {

/// A dimension that has been checked.
struct Extent {
    const Dimension* source = nullptr;
    NameIndex<std::size_t> positions{};
    /// Dimensions that list the same elements are of one family, and stand in for each other.
    std::size_t family = 0;
    std::size_t longestLabel = 0;
    bool sound = true;

    [[nodiscard]] const std::string& name() const { return source->name; }
    [[nodiscard]] std::size_t size() const { return source->elements.size(); }
    [[nodiscard]] const std::string& label(std::size_t at) const { return source->elements[at]; }
};

using Shape = std::vector<const Extent*>;

/// "over Sex and Age", or "not an array".
std::string describeShape(const Shape& shape);

/// An element and the place of its cells among all cells.
struct Entry {
    const Element* element = nullptr;
    Shape shape{};
    std::size_t firstCell = 0;
    std::size_t cells = 1;
    bool sound = true; ///< If not, its dimensions have been reported and it counts as one cell.

    /// `male,young` for that cell in row-major order.
    [[nodiscard]] std::string labelOf(std::size_t cell) const;
    /// `S[male,young]`, or just `S` for a plain element.
    [[nodiscard]] std::string nameOf(std::size_t cell) const;
    /// About the most that the names of all its cells take.
    [[nodiscard]] std::size_t nameBytes() const;
};

/// The dimensions and elements of a model, by name. Making one reports what is wrong with them.
class Catalog {
public:
    Catalog(const Model& model, Problems& problems);

    /// In the model's order, without the later of two that share a name.
    [[nodiscard]] const std::vector<Entry>& entries() const { return m_entries; }
    [[nodiscard]] std::size_t cellCount() const { return m_cellCount; }
    [[nodiscard]] const Entry* entry(std::string_view name) const;
    [[nodiscard]] const Extent* extent(std::string_view name) const;
    /// A dimension that has an element of that name.
    [[nodiscard]] const Extent* extentWithLabel(std::string_view label) const;

private:
    void addDimensions(const Model& model, Problems& problems);
    [[nodiscard]] std::optional<std::string> findShape(Entry& entry) const;

    std::deque<Extent> m_extents;
    NameIndex<const Extent*> m_extentsByName;
    NameIndex<const Extent*> m_extentsByLabel;
    std::vector<Entry> m_entries;
    NameIndex<std::size_t> m_entriesByName;
    std::size_t m_cellCount = 0;
    std::size_t m_nameBytes = 0;
};

} // namespace diceflow::arrays
