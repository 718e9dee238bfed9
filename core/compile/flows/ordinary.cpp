#include "core/compile/flows/fixed_delays.h"
#include "core/compile/flows/movement.h"
#include "core/compile/flows/splitting.h"

#include <algorithm>

namespace diceflow {
namespace {

class OrdinaryBuilder {
public:
    OrdinaryBuilder(Scope& scope, Network& network, bool hasEvents)
        : m_scope(scope), m_graph(scope.graph()), m_network(network), m_hasEvents(hasEvents) {}

    void build() {
        for (Transfer& transfer : m_network.transfers) {
            m_assured.emplace_back(m_graph);
            if (transfer.kind == TransferKind::Ordinary) {
                transfer.amount.bind(isHeld(transfer) ? held(asked(transfer)) : asked(transfer));
            } else if (transfer.kind == TransferKind::Release && !m_hasEvents) {
                deliver(transfer.targets, transfer.amount.value(),
                        diceOfRelease(m_network, transfer, Dice(m_graph, transfer.site)));
            }
        }
        for (std::size_t i = 0; i < m_network.compartments.size(); ++i) {
            if (m_network.compartments[i].fixedDelay && !m_hasEvents) {
                moveFixedDelayInSlices(m_scope, m_network, i);
                limitWithdrawals(i);
            } else if (m_network.compartments[i].nonNegative) {
                limitOutflows(i);
            } else {
                m_network.compartments[i].drainable.bind(
                    larger(m_network.compartments[i].afterDice, 0));
            }
            advance(i);
        }
    }

private:
    [[nodiscard]] Value asked(const Transfer& transfer) const {
        return transfer.rate * clockHand(m_graph, ClockHand::StepLength);
    }

    /// What enters or leaves a fixed delay must be what its parcels hold, and tokens are dealt out
    /// once a step, so Runge-Kutta leaves such a transfer as it is.
    [[nodiscard]] bool isHeld(const Transfer& transfer) const {
        const auto isStepwise = [this](std::size_t i) {
            return m_network.compartments[i].fixedDelay || m_network.compartments[i].holdsTokens;
        };
        return (transfer.source && isStepwise(*transfer.source)) ||
               std::ranges::any_of(transfer.targets, isStepwise, &Delivery::compartment);
    }

    /// Transfers into the compartment that are not part of its `afterDice`.
    [[nodiscard]] std::vector<std::size_t> continuousInflows(const Compartment& compartment) const {
        std::vector<std::size_t> inflows = compartment.inflows;
        std::erase_if(inflows, [this](std::size_t i) {
            const TransferKind kind = m_network.transfers[i].kind;
            return kind == TransferKind::Dice || (kind == TransferKind::Release && m_hasEvents);
        });
        return inflows;
    }

    /// Outflows may use the same step's inflows. Where limited stocks feed each other in a ring, an
    /// inflow counts only with what its source could give without any inflow from the ring.
    void limitOutflows(std::size_t index) {
        const Compartment& compartment = m_network.compartments[index];
        Value available = compartment.afterDice;
        Value assured = compartment.afterDice;
        compartment.drainable.bind(available);
        const std::vector<std::size_t> outflows =
            m_network.ofKind(compartment.outflows, TransferKind::Ordinary);
        // Outflows that are held cannot count on inflows that Runge-Kutta's later stages may
        // shrink.
        const bool holds = m_scope.model().time.integrator == Integrator::Rk4 &&
                           std::ranges::any_of(outflows, [this](std::size_t i) {
                               return isHeld(m_network.transfers[i]);
                           });
        for (const std::size_t inflow : continuousInflows(compartment)) {
            const Transfer& transfer = m_network.transfers[inflow];
            if (holds || compartment.fixedDelay ||
                (transfer.backward && m_network.isLimited(transfer.source))) {
                continue;
            }
            const Delivery& delivery = m_network.delivery(inflow, index);
            const Value least = m_network.isLimited(transfer.source)
                                    ? m_assured[inflow].value() * delivery.weight
                                    : 0;
            available = available + withFallback(m_graph, delivery.received, least,
                                                 Concession::SameStepInflow, 1);
            assured =
                assured + withFallback(m_graph, delivery.received, 0, Concession::SameStepInflow);
        }

        shareOut(outflows, available, assured, holds);
    }

    void limitWithdrawals(std::size_t index) {
        const Compartment& delay = m_network.compartments[index];
        const Withdrawals withdrawals = withdrawalsFrom(m_network, delay);
        const Value before = delay.content.value() - m_network.leaving(index, TransferKind::Dice);
        delay.drainable.bind(before);
        shareOut(withdrawals.beforeExit, before, before, true);
        const Value after = larger(before - m_network.movedBy(withdrawals.beforeExit) -
                                       m_network.leaving(index, TransferKind::Release),
                                   0);
        shareOut(withdrawals.afterExit, after, after, true);
    }

    void shareOut(const std::vector<std::size_t>& outflows, Value available, Value assured,
                  bool holds) {
        Value total = 0;
        for (const std::size_t outflow : outflows) {
            total = total + asked(m_network.transfers[outflow]);
        }
        for (const std::size_t outflow : outflows) {
            const Value wanted = asked(m_network.transfers[outflow]);
            const auto shareOf = [&](Value there) {
                return outflows.size() == 1
                           ? smaller(wanted, there)
                           : select(total > there, there * ratioOrZero(wanted, total), wanted);
            };
            m_network.transfers[outflow].amount.bind(holds ? held(shareOf(available))
                                                           : shareOf(available));
            m_assured[outflow].bind(holds ? held(shareOf(assured)) : shareOf(assured));
        }
    }

    void advance(std::size_t index) {
        const Compartment& compartment = m_network.compartments[index];
        Value next = compartment.afterDice;
        Value change = 0;
        for (const std::size_t inflow : continuousInflows(compartment)) {
            const Value received = m_network.delivery(inflow, index).received;
            next = next + received;
            change = change + received;
        }
        for (const std::size_t outflow : compartment.outflows) {
            const Transfer& transfer = m_network.transfers[outflow];
            if (transfer.kind == TransferKind::Ordinary ||
                (transfer.kind == TransferKind::Release && !m_hasEvents)) {
                next = next - transfer.amount.value();
                change = change - transfer.amount.value();
            }
        }
        const bool moves = change.known() != 0;
        // Shares that were scaled down can miss their total by a rounding.
        compartment.content.setNext(compartment.nonNegative && moves ? larger(next, 0) : next);
        if (moves) {
            State& state = compartment.content.state();
            state.base = compartment.afterDice.in(m_graph);
            state.change = change.in(m_graph);
            state.nonNegative = compartment.nonNegative;
        }
    }

    Scope& m_scope;
    Graph& m_graph;
    Network& m_network;
    bool m_hasEvents;
    std::vector<Placeholder> m_assured; ///< By transfer.
};

} // namespace

void moveOrdinaryFlows(Scope& scope, Network& network, bool hasEvents) {
    OrdinaryBuilder(scope, network, hasEvents).build();
}

} // namespace diceflow
