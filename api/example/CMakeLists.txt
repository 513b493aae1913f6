cmake_minimum_required(VERSION 3.25)
project(Lift LANGUAGES CXX)

find_package(Supple 0.1 REQUIRED)

add_executable(lift main.cpp)
target_link_libraries(lift PRIVATE Supple::core)
