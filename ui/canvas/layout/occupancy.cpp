#include "ui/canvas/layout/occupancy.h"

#include "ui/canvas/geometry/metrics.h"

#include <algorithm>
#include <cmath>

namespace diceflow::ui {
namespace {

constexpr double bucketSize = 100;

std::int64_t bucketOf(double coordinate) {
    return static_cast<std::int64_t>(std::floor(std::clamp(coordinate, -1e9, 1e9) / bucketSize));
}

/// Whether `visit` returns true for the key of every bucket that the rectangle touches.
template <class Visit> bool allBuckets(const QRectF& rect, Visit visit) {
    for (auto row = bucketOf(rect.top()); row <= bucketOf(rect.bottom()); ++row) {
        for (auto column = bucketOf(rect.left()); column <= bucketOf(rect.right()); ++column) {
            if (!visit(row * 100'000'007 + column)) {
                return false;
            }
        }
    }
    return true;
}

} // namespace

bool isHuge(const QRectF& rect) {
    return std::abs(rect.width()) + std::abs(rect.height()) > 40 * bucketSize;
}

void Occupancy::take(const QRectF& rect) {
    m_bounds |= rect;
    if (isHuge(rect)) {
        m_large.push_back(rect);
        return;
    }
    allBuckets(rect, [&](std::int64_t key) {
        m_buckets[key].push_back(rect);
        return true;
    });
}

void Occupancy::takeFlow(const FlowShape& flow) {
    constexpr int slantPieces = 24;
    for (qsizetype i = 1; i < flow.pipe.size(); ++i) {
        const QPointF way = flow.pipe[i] - flow.pipe[i - 1];
        const int pieces = way.x() != 0 && way.y() != 0 ? slantPieces : 1;
        for (int piece = 0; piece < pieces; ++piece) {
            const QPointF from = flow.pipe[i - 1] + way * piece / pieces;
            take(grown(QRectF(from, from + way / pieces).normalized(), 4));
        }
    }
    const QSizeF cloud(2 * cloudRadius + 4, 2 * cloudRadius - 6);
    if (flow.cloudAtSource) {
        take(centredRect(flow.pipe.first(), cloud));
    }
    if (flow.cloudAtTarget) {
        take(centredRect(flow.pipe.last(), cloud));
    }
}

bool Occupancy::isFree(const QRectF& rect) const {
    const auto overlaps = [&rect](const QRectF& taken) { return taken.intersects(rect); };
    if (std::ranges::any_of(m_large, overlaps)) {
        return false;
    }
    if (isHuge(rect)) {
        return std::ranges::none_of(m_buckets, [&](const auto& bucket) {
            return std::ranges::any_of(bucket.second, overlaps);
        });
    }
    return allBuckets(rect, [&](std::int64_t key) {
        const auto bucket = m_buckets.find(key);
        return bucket == m_buckets.end() || std::ranges::none_of(bucket->second, overlaps);
    });
}

} // namespace diceflow::ui
