find_package(Qt6 REQUIRED COMPONENTS Test Widgets)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(test_ui ${sources})
target_link_libraries(test_ui PRIVATE supple_test_support GTest::gtest_main supple_ui supple_assets Qt6::Test)
supple_group_sources(test_ui)
add_dependencies(test_ui supple_samples)

# window_test(NAME SCALE FILTER): runs on an X server of its own, at a display scale.
function(window_test name scale filter)
    add_test(NAME ${name} COMMAND xvfb-run --auto-servernum "--server-args=-screen 0 2400x1600x24 -dpi 96"
        $<TARGET_FILE:test_ui> --gtest_brief=1 --gtest_filter=${filter})
    set_tests_properties(${name} PROPERTIES RESOURCE_LOCK display TIMEOUT 900
        ENVIRONMENT "QT_QPA_PLATFORM=xcb;QT_SCALE_FACTOR=${scale}")
endfunction()

window_test(ui 1 *)
set_tests_properties(ui PROPERTIES COST 100)
window_test(ui_scale_1.25 1.25 AnyScale.*)
window_test(ui_scale_2 2 AnyScale.*)

# Without a display, Qt's offscreen platform has no OpenGL at all.
add_test(NAME ui_without_opengl COMMAND env -u DISPLAY QT_QPA_PLATFORM=offscreen $<TARGET_FILE:supple>)
set_tests_properties(ui_without_opengl PROPERTIES PASS_REGULAR_EXPRESSION "needs OpenGL 3.3" TIMEOUT 60)
