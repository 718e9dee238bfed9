add_library(bench_baselines STATIC)
diceflow_sources(bench_baselines FOLDER tests/bench/baselines)
# The plain loops get the best that the compiler can do for this very processor.
set_property(TARGET bench_baselines PROPERTY LINK_LIBRARIES Boost::headers)
target_include_directories(bench_baselines PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_options(bench_baselines PRIVATE -O3 -march=native -Wall -Wextra)

add_executable(diceflow_bench)
diceflow_sources(diceflow_bench FOLDER tests/bench EXCLUDE tests/bench/baselines)
set_target_properties(diceflow_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(diceflow_bench PRIVATE bench_baselines diceflow_ui Qt6::Test)
target_compile_definitions(diceflow_bench PRIVATE
    DICEFLOW_BENCH_DIR="${CMAKE_CURRENT_SOURCE_DIR}" DICEFLOW_BINARY_DIR="${PROJECT_BINARY_DIR}")
