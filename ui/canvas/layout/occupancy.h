#pragma once

#include "ui/canvas/geometry/symbols.h"

#include <cstdint>
#include <unordered_map>
#include <vector>

namespace diceflow::ui {

/// Whether it spans several screens.
bool isHuge(const QRectF& rect);

/// The parts of the canvas that are taken, kept in buckets so that a query takes constant time.
class Occupancy {
public:
    void take(const QRectF& rect);
    /// Its pipe and clouds.
    void takeFlow(const FlowShape& flow);
    [[nodiscard]] bool isFree(const QRectF& rect) const;
    /// Around all that is taken.
    [[nodiscard]] QRectF bounds() const { return m_bounds; }

private:
    std::unordered_map<std::int64_t, std::vector<QRectF>> m_buckets;
    std::vector<QRectF> m_large; ///< The huge ones would fill too many buckets.
    QRectF m_bounds;
};

} // namespace diceflow::ui
