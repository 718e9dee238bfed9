#include "core/graph/graph.h"

#include "core/graph/simplify.h"
#include "core/model/limits.h"
#include "core/random/stream.h"

#include <bit>
#include <utility>

namespace diceflow {
namespace {

std::uint32_t hashOf(const Node& node) {
    std::uint64_t hash = mixBits(node.bits + static_cast<std::uint64_t>(node.op)) + node.index;
    for (const NodeId argument : node.arguments) {
        hash = hash * streamIncrement + indexOf(argument);
    }
    return static_cast<std::uint32_t>(mixBits(hash));
}

} // namespace

Graph::Graph() : complaints(1), m_nodes(1), m_index(256) {}

NodeId Graph::add(Node node) {
    if (const std::optional<NodeId> simpler = simplify(*this, node)) {
        return *simpler;
    }
    const bool commutes = node.op == Op::Add || node.op == Op::Multiply;
    if (commutes && node.arguments[1] < node.arguments[0]) {
        std::swap(node.arguments[0], node.arguments[1]);
    }
    if (2 * m_nodes.size() >= m_index.size()) {
        growIndex();
    }
    const std::uint32_t hash = hashOf(node);
    Entry& entry = entryOf(node, hash);
    if (entry.id == NodeId::None) {
        if (m_nodes.size() >= limits::operations) {
            throw Refusal("The model is too large: it takes more than " +
                          std::to_string(limits::operations) + " operations a step.");
        }
        m_nodes.push_back(node);
        entry = {hash, static_cast<NodeId>(m_nodes.size() - 1)};
    }
    return entry.id;
}

Graph::Entry& Graph::entryOf(const Node& node, std::uint32_t hash) {
    for (std::size_t place = hash;; ++place) {
        Entry& entry = m_index[place & (m_index.size() - 1)];
        if (entry.id == NodeId::None || (entry.hash == hash && (*this)[entry.id] == node)) {
            return entry;
        }
    }
}

void Graph::growIndex() {
    for (const Entry& entry : std::exchange(m_index, std::vector<Entry>(2 * m_index.size()))) {
        if (entry.id != NodeId::None) {
            entryOf((*this)[entry.id], entry.hash) = entry;
        }
    }
}

NodeId Graph::constant(double value) {
    return add({.op = Op::Constant, .bits = std::bit_cast<std::uint64_t>(value)});
}

std::optional<double> Graph::constantOf(NodeId id) const {
    if (id == NodeId::None || (*this)[id].op != Op::Constant) {
        return std::nullopt;
    }
    return std::bit_cast<double>((*this)[id].bits);
}

bool Graph::mayBreakDown(NodeId id) const {
    const Node& node = (*this)[id];
    if (node.op == Op::Divide) {
        return constantOf(node.arguments[1]).value_or(0) == 0 &&
               !isClock(node.arguments[1], ClockHand::StepLength);
    }
    return node.op == Op::Sqrt || node.op == Op::Log || node.op == Op::Exp || node.op == Op::Scalar;
}

bool Graph::isClock(NodeId id, ClockHand hand) const {
    return (*this)[id].op == Op::Clock && (*this)[id].index == static_cast<std::uint32_t>(hand);
}

} // namespace diceflow
