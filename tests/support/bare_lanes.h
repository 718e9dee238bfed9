#pragma once

#include "core/engine/kernels.h"

namespace diceflow::test {

/// Two wide registers, for running single instructions that neither complain nor remember.
class BareLanes final : public Lanes {
public:
    explicit BareLanes(std::size_t lanes) {
        registers = m_file.data();
        mirrors = &m_file[2 * widestBlock];
        count = lanes;
    }

    static constexpr Register first{0, ~0U};
    static constexpr Register second{widestBlock, ~0U};

private:
    void complain(std::uint32_t /*complaint*/, std::size_t /*lane*/, double /*value*/) override {}
    std::vector<double>& memory(std::uint32_t /*index*/, std::size_t /*lane*/) override {
        return m_unused;
    }

    alignas(64) std::array<double, 3 * widestBlock> m_file{};
    std::vector<double> m_unused;
};

} // namespace diceflow::test
