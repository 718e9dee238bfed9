#pragma once

#include "core/io/dflow/dflow.h"

#include <algorithm>

namespace diceflow::test {

/// The text of a .dflow file from its members, written with single quotes for double ones.
inline std::string dflowWith(std::string members) {
    std::ranges::replace(members, '\'', '"');
    return "{\"diceflow\": 1, " + members + "}";
}

inline Model modelWith(const std::string& members) {
    return readDflow(dflowWith(members)).model;
}

/// X = `atoms` decays at the rate a = 0.1, with dice, from time 0 to 20.
inline Model decayModel(int atoms = 200) {
    return modelWith(
        "'time': {'stop': 20, 'step': 0.1}, 'stocks': [{'name': 'X', 'initial': " +
        std::to_string(atoms) +
        "}], 'flows': [{'name': 'Decay', 'from': 'X', 'rate': 'a * X', 'stochastic': true}],"
        "'constants': [{'name': 'a', 'value': 0.1}]");
}

} // namespace diceflow::test
