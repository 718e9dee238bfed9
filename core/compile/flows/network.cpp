#include "core/compile/flows/network.h"

#include "core/compile/flows/splitting.h"
#include "core/compile/flows/stock_parts.h"

#include <algorithm>
#include <iterator>

namespace diceflow {
namespace {

/// Whole tokens stay whole in a stage that holds tokens.
void splitOrdinaryTransfers(Graph& graph, Network& network) {
    for (Transfer& transfer : network.transfers) {
        if (transfer.kind == TransferKind::Ordinary && !transfer.targets.empty()) {
            const bool asTokens =
                network.compartments[transfer.targets.front().compartment].holdsTokens;
            deliver(transfer.targets, transfer.amount.value(),
                    asTokens ? std::optional(Dice(graph, transfer.site).part(0)) : std::nullopt);
        }
    }
}

} // namespace

Value Network::add(Transfer transfer) {
    const std::size_t index = transfers.size();
    if (transfer.source) {
        compartments[*transfer.source].outflows.push_back(index);
    }
    for (const Delivery& target : transfer.targets) {
        compartments[target.compartment].inflows.push_back(index);
    }
    return transfers.emplace_back(std::move(transfer)).amount.value();
}

Value Network::contentOf(std::size_t compartment) const {
    return compartments[compartment].content.value();
}

bool Network::isLimited(std::optional<std::size_t> compartment) const {
    return compartment && compartments[*compartment].nonNegative;
}

std::vector<std::size_t> Network::ofKind(const std::vector<std::size_t>& some,
                                         TransferKind kind) const {
    std::vector<std::size_t> found;
    std::ranges::copy_if(some, std::back_inserter(found),
                         [&](std::size_t i) { return transfers[i].kind == kind; });
    return found;
}

const Delivery& Network::delivery(std::size_t transfer, std::size_t compartment) const {
    return *std::ranges::find(transfers[transfer].targets, compartment, &Delivery::compartment);
}

Value Network::entering(std::size_t compartment, TransferKind kind) const {
    Value sum = 0;
    for (const std::size_t inflow : ofKind(compartments[compartment].inflows, kind)) {
        sum = sum + delivery(inflow, compartment).received;
    }
    return sum;
}

Value Network::leaving(std::size_t compartment, TransferKind kind) const {
    return movedBy(ofKind(compartments[compartment].outflows, kind));
}

Value Network::movedBy(const std::vector<std::size_t>& some) const {
    Value sum = 0;
    for (const std::size_t transfer : some) {
        sum = sum + transfers[transfer].amount.value();
    }
    return sum;
}

Network buildNetwork(Scope& scope, const std::vector<Value>& equations) {
    Network network;
    addFlows(scope, equations, addStocks(scope, equations, network), network);
    splitOrdinaryTransfers(scope.graph(), network);
    return network;
}

} // namespace diceflow
