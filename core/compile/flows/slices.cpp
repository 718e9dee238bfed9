#include "core/compile/flows/movement.h"
#include "core/compile/flows/rate_warnings.h"
#include "core/compile/flows/splitting.h"

#include <algorithm>

namespace diceflow {
namespace {

class SliceBuilder {
public:
    SliceBuilder(Scope& scope, Network& network)
        : m_scope(scope), m_graph(scope.graph()), m_network(network),
          m_method(scope.model().time.method), m_step(clockHand(m_graph, ClockHand::StepLength)) {}

    void build() {
        for (Transfer& transfer : m_network.transfers) {
            if (transfer.kind == TransferKind::Dice && !m_network.isLimited(transfer.source)) {
                settle(transfer, freeEvents(transfer) * transfer.batch);
            }
        }
        for (const Compartment& compartment : m_network.compartments) {
            if (compartment.nonNegative) {
                drain(compartment);
            }
        }
        for (std::size_t i = 0; i < m_network.compartments.size(); ++i) {
            Compartment& compartment = m_network.compartments[i];
            compartment.afterDice = compartment.content.value();
            for (const std::size_t inflow :
                 m_network.ofKind(compartment.inflows, TransferKind::Dice)) {
                compartment.afterDice =
                    compartment.afterDice + m_network.delivery(inflow, i).received;
            }
            for (const std::size_t outflow :
                 m_network.ofKind(compartment.outflows, TransferKind::Dice)) {
                compartment.afterDice =
                    compartment.afterDice - m_network.transfers[outflow].amount.value();
            }
            compartment.afterDice = held(compartment.afterDice);
        }
    }

private:
    void settle(Transfer& transfer, Value tokens) {
        transfer.amount.bind(held(tokens));
        deliver(transfer.targets, transfer.amount.value(), Dice(m_graph, transfer.site).part(0));
    }

    std::uint32_t negativeRateComplaint(const Transfer& transfer) {
        return addComplaint(m_graph,
                            warningAbout(m_scope, transfer.element, WarningKind::NegativeRate));
    }

    /// The step's events, with no regard to what the source holds.
    Value freeEvents(const Transfer& transfer) {
        const Dice dice(m_graph, transfer.site);
        if (m_method != Method::Bernoulli) {
            return dice.poisson(transfer.rate * m_step, negativeRateComplaint(transfer));
        }
        constexpr double smallProbability = 0.1;
        const Value probability = forwardRate(m_scope, transfer) * m_step;
        return guarded(m_graph, dice.uniform() > 1 - probability,
                       probability > smallProbability + 1e-9, probability,
                       warningAbout(m_scope, transfer.element, WarningKind::ProbabilityNotSmall));
    }

    /// One multinomial draw for all the outflows, as a chain of binomials.
    std::vector<Value> multinomialEvents(const Compartment& source,
                                         const std::vector<std::size_t>& outflows, Value tokens) {
        const Complaint tooLong = warningAbout(m_scope, source.stock, WarningKind::StepTooLong);
        if (outflows.size() == 1) {
            const Transfer& transfer = m_network.transfers[outflows.front()];
            const std::uint32_t complaints = negativeRateComplaint(transfer);
            addComplaint(m_graph, tooLong);
            return {Dice(m_graph, transfer.site)
                        .takeTokens(source.content.value(), transfer.rate * m_step, complaints)};
        }
        std::vector<Value> means;
        means.reserve(outflows.size());
        for (const std::size_t outflow : outflows) {
            means.push_back(forwardRate(m_scope, m_network.transfers[outflow]) * m_step);
        }
        const Value total = sumOf(means);
        // What is left of the whole once the earlier outflows have had their share of it.
        Value room = guarded(m_graph, larger(tokens, total),
                             both(tokens, total > tokens * (1 + 1e-9)), total, tooLong);
        std::vector<Value> events;
        for (std::size_t i = 0; i < outflows.size(); ++i) {
            const Dice dice(m_graph, m_network.transfers[outflows[i]].site);
            events.push_back(
                dice.binomial(tokens, means[i] / larger(room, std::numeric_limits<double>::min())));
            tokens = tokens - events.back();
            room = room - means[i];
        }
        return events;
    }

    /// Free draws. If they ask for too much, those that are served are picked at random.
    std::vector<Value> cutEvents(const Compartment& source,
                                 const std::vector<std::size_t>& outflows, Value tokens) {
        std::vector<Value> events;
        Value asked = 0;
        for (const std::size_t outflow : outflows) {
            events.push_back(freeEvents(m_network.transfers[outflow]));
            asked = asked + events.back() * m_network.transfers[outflow].batch;
        }
        const Value served = guarded(m_graph, smaller(sumOf(events), tokens), asked > tokens, asked,
                                     warningAbout(m_scope, source.stock, WarningKind::DrawCut));
        return pickTokens(events, served, Dice(m_graph, source.site).part(5));
    }

    void drain(const Compartment& source) {
        std::vector<std::size_t> outflows = m_network.ofKind(source.outflows, TransferKind::Dice);
        if (outflows.empty()) {
            return;
        }
        const auto isSingle = [this](std::size_t i) {
            return m_network.transfers[i].batch.known() == 1;
        };
        std::stable_partition(outflows.begin(), outflows.end(), isSingle);
        Value left = roundedDown(source.content.value());
        const std::vector<Value> events = m_method == Method::Slicing
                                              ? multinomialEvents(source, outflows, left)
                                              : cutEvents(source, outflows, left);
        for (std::size_t i = 0; i < outflows.size(); ++i) {
            Transfer& transfer = m_network.transfers[outflows[i]];
            const Value batches =
                isSingle(outflows[i])
                    ? events[i]
                    : smaller(events[i], roundedDown(ratioOrZero(left, transfer.batch)));
            settle(transfer, batches * transfer.batch);
            left = left - batches * transfer.batch;
        }
    }

    Scope& m_scope;
    Graph& m_graph;
    Network& m_network;
    Method m_method;
    Value m_step;
};

} // namespace

void moveDiceInSlices(Scope& scope, Network& network) {
    SliceBuilder(scope, network).build();
}

} // namespace diceflow
