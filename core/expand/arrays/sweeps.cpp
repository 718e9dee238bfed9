#include "core/expand/arrays/cell_writer.h"
#include "core/lang/tree.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace diceflow::arrays {

bool CellWriter::Axis::isAlong(const Axis& other) const {
    return extent->family == other.extent->family && repeat == other.repeat &&
           first == other.first && count == other.count;
}

bool CellWriter::Sweep::advance() {
    for (auto axis = axes.rbegin(); axis != axes.rend(); ++axis) {
        if (++axis->at < axis->first + axis->count) {
            return true;
        }
        axis->at = axis->first;
    }
    return false;
}

/// For each dimension of the array, the axis along which this reference asks to run, if any.
std::vector<std::optional<CellWriter::Axis>>
CellWriter::axesOf(const Syntax& node, const Entry& array, const Sweep& sweep) {
    const std::size_t rank = array.shape.size();
    if (!array.sound) {
        throw Mismatch{};
    }
    if (!node.children.empty() && node.children.size() != rank) {
        throw Mismatch{inQuotes(array.element->name) + " is " + describeShape(array.shape) +
                           ", so it takes " + (rank == 0 ? "no" : std::to_string(rank)) +
                           (rank == 1 ? " subscript." : " subscripts."),
                       node.span};
    }
    const bool isMatrix = sweep.bare == Bare::Matrix && sweep.widest != nullptr &&
                          entryNamed(*sweep.widest)->shape == array.shape;
    std::vector<std::optional<Axis>> axes;
    for (std::size_t i = 0; i < rank; ++i) {
        std::optional<Axis> axis;
        if (!node.children.empty()) {
            axis = axisOf(node.children[i], *array.shape[i]);
        } else if (sweep.bare == Bare::AllCells || sweep.bare == Bare::Vector ||
                   (isMatrix && i + sweep.axes.size() >= rank)) {
            axis = Axis{.extent = array.shape[i], .count = array.shape[i]->size()};
        }
        for (const auto& earlier : axes) {
            if (axis && earlier && earlier->extent->family == axis->extent->family) {
                ++axis->repeat;
            }
        }
        axes.push_back(axis);
    }
    return axes;
}

std::optional<CellWriter::Axis> CellWriter::axisOf(const Syntax& subscript, const Extent& extent) {
    if (labelIn(subscript, extent)) {
        return std::nullopt;
    }
    if (subscript.kind == SyntaxKind::Wildcard) {
        return Axis{.extent = &extent, .count = extent.size()};
    }
    if (subscript.kind == SyntaxKind::Range) {
        const auto first = knownIndex(writeIndex(subscript.children[0], extent));
        const auto last = knownIndex(writeIndex(subscript.children[1], extent));
        if (!first || !last || subscript.children.size() > 2 || *first != std::floor(*first) ||
            *last != std::floor(*last)) {
            throw Mismatch{"A range of cells goes from one element of " + extent.name() +
                               " to another, such as " + extent.label(0) + ":" +
                               extent.label(extent.size() - 1) + ".",
                           subscript.span};
        }
        const auto size = static_cast<double>(extent.size());
        const auto begin = static_cast<std::size_t>(std::clamp(*first - 1, 0.0, size));
        const auto end = static_cast<std::size_t>(std::clamp(*last, 0.0, size));
        return Axis{&extent, 0, begin, std::max(begin, end) - begin, begin};
    }
    const Extent* named = extentNamed(subscript);
    if (named != nullptr && named->sound && bindingOf(*named, 0) == nullptr) {
        return Axis{.extent = named, .count = named->size()};
    }
    return std::nullopt;
}

void CellWriter::findAxes(const Syntax& node, Sweep& sweep) {
    m_workspace.spend(node);
    if (node.kind == SyntaxKind::Name) {
        const Entry* array = entryNamed(node);
        if (array == nullptr) {
            return;
        }
        std::size_t own = 0;
        for (const auto& axis : axesOf(node, *array, sweep)) {
            own += axis ? 1 : 0;
            if (axis && std::ranges::none_of(sweep.axes, [&axis](const Axis& each) {
                    return each.isAlong(*axis);
                })) {
                sweep.axes.push_back(*axis);
            }
        }
        if (own > sweep.widestAxes) {
            sweep.widest = &node;
            sweep.widestAxes = own;
        }
        return;
    }
    const BuiltIn* function = builtInCalled(node);
    if (function != nullptr && ((function->takesAnyNumber() && node.children.size() == 1) ||
                                function->name == "MatrixProduct")) {
        return;
    }
    for (std::size_t i = 0; i < node.children.size(); ++i) {
        const bool isList = function != nullptr ? function->takesListAt(i)
                                                : node.kind == SyntaxKind::Item && i == 0;
        if (!isList) {
            findAxes(node.children[i], sweep);
        }
    }
}

std::optional<std::vector<Syntax>> CellWriter::writeEach(const Syntax& node, Bare bare) {
    Sweep sweep{bare};
    findAxes(node, sweep);
    if (sweep.axes.empty()) {
        return std::nullopt;
    }
    if (sweep.axes.size() > sweep.widestAxes) {
        Shape all;
        for (const Axis& axis : sweep.axes) {
            all.push_back(axis.extent);
        }
        throw Mismatch{"The dimensions do not match: the arrays here run " + describeShape(all) +
                           ", but none of them runs over all of that, so their cells cannot be "
                           "paired.",
                       node.span};
    }
    std::vector<Syntax> copies;
    if (std::ranges::none_of(sweep.axes, [](const Axis& axis) { return axis.count == 0; })) {
        do {
            copies.push_back(writeWithin(node, &sweep));
        } while (sweep.advance());
    }
    return copies;
}

Syntax CellWriter::writeWithin(const Syntax& node, const Sweep* sweep) {
    const Sweep* outer = std::exchange(m_sweep, sweep);
    Syntax written = write(node);
    m_sweep = outer;
    return written;
}

Syntax CellWriter::writeList(const Syntax& node) {
    const bool isList = node.kind == SyntaxKind::List || node.kind == SyntaxKind::Range;
    auto items = isList ? std::nullopt : writeEach(node, Bare::AllCells);
    if (!items) {
        return write(node);
    }
    return {.kind = SyntaxKind::List, .children = std::move(*items), .span = node.span};
}

/// `Sum(I)` takes all cells, but `Min(I, 5)` works cell by cell wherever there is a cell to speak
/// of: in an array's equation, or inside another list function.
Syntax CellWriter::writeListFunction(const Syntax& node) {
    const bool several = node.children.size() > 1;
    const Bare bare = several && !m_bindings.empty() ? Bare::OwnCell : Bare::AllCells;
    Syntax call = bareCopy(node);
    for (const Syntax& argument : node.children) {
        if (auto cells = several && m_sweep != nullptr ? std::nullopt : writeEach(argument, bare)) {
            std::ranges::move(*cells, std::back_inserter(call.children));
        } else {
            call.children.push_back(write(argument));
        }
    }
    if (!call.children.empty() || node.children.empty()) {
        return call;
    }
    if (sameName(node.name, "Sum") || sameName(node.name, "Count")) {
        return numberNode(0);
    }
    if (sameName(node.name, "Product")) {
        return numberNode(1);
    }
    throw Mismatch{"This range of cells is empty.", node.span};
}

} // namespace diceflow::arrays
