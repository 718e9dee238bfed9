#include "core/advice/inputs.h"

#include "core/functions/function_table.h"

#include <algorithm>

namespace diceflow::advice {
namespace {

void addInput(std::vector<const Element*>& inputs, const Element* input) {
    constexpr std::size_t mostInputs = 40;
    if (inputs.size() < mostInputs && std::ranges::count(inputs, input) == 0) {
        inputs.push_back(input);
    }
}

} // namespace

std::vector<const Element*> Inputs::around(const Element& element) {
    std::vector<const Element*> all{&element};
    for (std::size_t next = 0; next < all.size(); ++next) {
        const ElementKind kind = all[next]->kind();
        if (next == 0 || kind == ElementKind::Auxiliary || kind == ElementKind::Table) {
            for (const Element* input : directOf(*all[next]).elements) {
                addInput(all, input);
            }
        }
    }
    return all;
}

const Inputs::Direct& Inputs::directOf(const Element& element) {
    const auto [known, isNew] = m_direct.try_emplace(&element);
    Direct& direct = known->second;
    if (!isNew) {
        return direct;
    }
    for (const std::string& text : element.equation.cells) {
        for (const NameUse& use : freeNames(text)) {
            if (const Element* input = m_names.elementFor(use)) {
                addInput(direct.elements, input);
            } else if (const BuiltIn* function = use.called ? findBuiltIn(use.name) : nullptr) {
                direct.drawsOrPulses |= function->random || function->name == "Pulse";
            }
        }
    }
    return direct;
}

} // namespace diceflow::advice
