#include "core/compile/flows/stock_parts.h"

#include <algorithm>

namespace diceflow {

Site networkSite(const ScalarElement& element, NetworkSite part) {
    return subsite(siteNamed(element.streamKey), static_cast<std::uint64_t>(part));
}

std::vector<std::size_t> sortedByKey(const Scope& scope, ElementKind kind) {
    const std::vector<ScalarElement>& elements = scope.elements();
    std::vector<std::size_t> sorted;
    for (std::size_t i = 0; i < elements.size(); ++i) {
        if (elements[i].source->kind() == kind) {
            sorted.push_back(i);
        }
    }
    std::ranges::sort(sorted, {}, [&](std::size_t i) { return foldedName(elements[i].streamKey); });
    return sorted;
}

bool throwsDice(const Scope& scope, std::size_t flow) {
    return scope.model().time.method != Method::Continuous &&
           scope.elements()[flow].source->as<Flow>()->stochastic;
}

} // namespace diceflow
