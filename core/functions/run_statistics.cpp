#include "core/functions/families.h"
#include "core/functions/moments.h"

#include <limits>

namespace diceflow {
namespace {

WeightedMoments timeMoments(Call& call, Value x, Value y) {
    return runningMoments(call.graph(), x, y, call.stepLength()).before;
}

Value timeCovariance(Call& call, Value x, Value y) {
    const WeightedMoments moments = timeMoments(call, x, y);
    return ratioOrZero(moments.products, moments.weight);
}

Value timeMean(Call& call) {
    const Value x = call[0];
    const WeightedMoments moments = timeMoments(call, x, x);
    // Only the first row reads x itself, which is no reason for a circle in all the others.
    return select(moments.weight, moments.mean,
                  withFallback(call.graph(), x, initially(x), Concession::DelayedInput));
}

Value timeVariance(Call& call) {
    const Value x = call[0];
    return timeCovariance(call, x, x);
}

Value timeCorrelation(Call& call) {
    const Value x = call[0];
    const Value y = call[1];
    return correlationOf(timeMoments(call, x, y).products, timeMoments(call, x, x).products,
                         timeMoments(call, y, y).products);
}

/// The extreme of x so far, also between the rows of an `events` run.
Value recordOf(Graph& graph, Value (*extreme)(Value, Value), Value x) {
    const Carried record(graph, x);
    record.state().watchesEvents = true;
    record.setNext(extreme(record.value(), x));
    return extreme(record.value(), x);
}

Value firstTime(Call& call) {
    constexpr double never = std::numeric_limits<double>::max();
    const Value first =
        recordOf(call.graph(), smaller, held(select(call[0], call.hand(ClockHand::Moment), never)));
    return select(first < never, first, call.optional(1, call.time()));
}

} // namespace

BuiltIns runStatisticsFunctions() {
    using enum UnitRule;
    return {
        {"TimeMean", "x", "The average of x over the time so far.", timeMean, LikeFirst},
        {"TimeVariance", "x", "The variance of x over the time so far.", timeVariance},
        {"TimeStdDev", "x", "The standard deviation of x over the time so far.",
         [](Call& call) { return squareRoot(timeVariance(call)); }, LikeFirst, "TimeSD"},
        {"TimeCovariance", "x, y", "The covariance of x and y over the time so far.",
         [](Call& call) { return timeCovariance(call, call[0], call[1]); }},
        {"TimeCorrelation", "x, y",
         "The correlation of x and y over the time so far; 0 while either has not varied.",
         timeCorrelation},
        {"TimeMin", "x", "The smallest x so far. Under events it looks after every event.",
         [](Call& call) { return recordOf(call.graph(), smaller, held(call[0])); }, LikeFirst},
        {"TimeMax", "x", "The largest x so far. Under events it looks after every event.",
         [](Call& call) { return recordOf(call.graph(), larger, held(call[0])); }, LikeFirst},
        {.name = "FirstTime",
         .parameters = "condition, otherwise = Time",
         .help = "The first time at which the condition held; until then, the second argument.",
         .build = firstTime,
         .units = Time,
         .readsTime = true},
    };
}

} // namespace diceflow
