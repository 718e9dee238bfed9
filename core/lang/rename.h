#pragma once

#include "core/model/model.h"

#include <span>

namespace diceflow {

struct Renaming {
    std::string from;
    std::string to;
};

/// Why the element cannot take that name (bad, taken, or changing what an equation means), or
/// nothing.
std::optional<std::string> renameFault(const Model& model, Id id, std::string_view name);

/// Renames the element and every use of it: equations, flow ends, the stop condition, macros and
/// the studies' settings. In a model with a saved seed it keeps its random numbers.
/// Comments and layout stay. The name gets brackets where it needs them, and a built-in that it
/// would hide gets parentheses: `e` becomes `e()`.
void renameElement(Model& model, Id id, const std::string& name);

/// The same for many elements at once, in linear time; names may be swapped. To make the references
/// inside a pasted copy follow, call it on a Model that holds just the copy.
void renameElements(Model& model, std::span<const Renaming> renamings);

/// Renames a dimension, or one of its elements, in `over` lists, subscripts and chosen cells.
void renameDimension(Model& model, std::size_t dimension, const std::string& name);
void renameDimensionElement(Model& model, std::size_t dimension, std::size_t element,
                            const std::string& name);

} // namespace diceflow
