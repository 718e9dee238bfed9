#pragma once

#include "core/lang/model_equations.h"

#include <unordered_map>

namespace diceflow::advice {

/// What the elements' equations take from outside. Each is parsed once, however often it is asked
/// about: rules ask for every cell of an array, and for every flow that shares an input.
class Inputs {
public:
    explicit Inputs(const ModelNames& names) : m_names(names) {}

    /// The element, and what it reads directly or through auxiliaries and tables: the nearest few
    /// dozen.
    std::vector<const Element*> around(const Element& element);
    /// Whether its own equation calls a random function or a pulse.
    bool drawsOrPulses(const Element& element) { return directOf(element).drawsOrPulses; }

private:
    struct Direct {
        std::vector<const Element*> elements;
        bool drawsOrPulses = false;
    };
    const Direct& directOf(const Element& element);

    const ModelNames& m_names;
    std::unordered_map<const Element*, Direct> m_direct;
};

} // namespace diceflow::advice
