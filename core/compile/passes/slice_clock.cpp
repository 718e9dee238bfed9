#include "core/compile/passes/passes.h"

namespace diceflow {

void applySliceClock(Graph& graph, Roots& roots, const TimeGrid& grid) {
    Rewriter rewriter(graph, [&](NodeId id, const Node& node) {
        if (node.op == Op::OfRow) {
            return Rewriter::follow(node.arguments[0]);
        }
        if (graph.isClock(id, ClockHand::AtRow)) {
            return Rewriter::replace(graph.constant(1));
        }
        if (graph.isClock(id, ClockHand::Moment)) {
            return Rewriter::replace(clockHand(graph, ClockHand::Time).in(graph));
        }
        if (graph.isClock(id, ClockHand::StepLength) && !grid.hasShortLastStep()) {
            return Rewriter::replace(graph.constant(grid.step()));
        }
        return Rewriter::rebuild();
    });
    rewriteRound(graph, roots, rewriter);
}

} // namespace diceflow
