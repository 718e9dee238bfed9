#include "core/compile/flows/rate_warnings.h"

namespace diceflow {

Complaint warningAbout(const Scope& scope, std::size_t element, WarningKind kind) {
    // By the array, not the cell, so that one fault gives one warning.
    const Element& source = *scope.elements()[element].source;
    return {{.severity = Severity::Warning, .element = source.name, .id = source.id}, kind};
}

Value forwardRate(const Scope& scope, const Transfer& transfer) {
    return guarded(scope.graph(), larger(transfer.rate, 0), transfer.rate < 0, transfer.rate,
                   warningAbout(scope, transfer.element, WarningKind::NegativeRate));
}

} // namespace diceflow
