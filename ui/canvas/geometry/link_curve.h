#pragma once

#include "core/model/element.h"

#include <QPainterPath>

#include <functional>

namespace diceflow::ui {

struct LinkEnd {
    ElementKind kind = ElementKind::Auxiliary;
    QPointF centre;
    bool operator==(const LinkEnd&) const = default;
};

/// The visible part of a link: an arc of a circle, from one symbol's outline to the other's.
struct LinkCurve {
    QPainterPath path; ///< It stops at the back of the arrowhead.
    QPointF tip;
    QPointF direction; ///< Of the arrowhead, of length 1.
    QPointF handle;    ///< The middle of the whole arc.
};

inline constexpr double linkHeadLength = 9;

LinkCurve linkCurve(const LinkEnd& from, const LinkEnd& to, double bend);

/// Whether `isFree` holds for points close together along the arc, away from its own two symbols.
bool isArcClear(const LinkEnd& from, const LinkEnd& to, double bend,
                const std::function<bool(QPointF)>& isFree);

/// The Link::bend of the arc between two centres that passes through `point`.
double bendThrough(QPointF from, QPointF to, QPointF point);

} // namespace diceflow::ui
