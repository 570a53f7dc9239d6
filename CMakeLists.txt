cmake_minimum_required(VERSION 3.16)
project(ugv_base)

find_package(action_msgs REQUIRED)
find_package(ament_cmake REQUIRED)
find_package(geometry_msgs REQUIRED)
find_package(rosidl_default_generators REQUIRED)

file(GLOB interfaces RELATIVE "${PROJECT_SOURCE_DIR}" CONFIGURE_DEPENDS srv/*.srv action/*.action)
rosidl_generate_interfaces(${PROJECT_NAME} ${interfaces} DEPENDENCIES action_msgs geometry_msgs)
ament_export_dependencies(rosidl_default_runtime)

# Without the driver, this is what a laptop needs: the types, the launch files and rviz's settings.
set(UGV_BASE_DRIVER AUTO CACHE STRING "Build the driver: ON, OFF, or AUTO for wherever npm is")
set(with_driver "${UGV_BASE_DRIVER}")
if(UGV_BASE_DRIVER STREQUAL AUTO)
  execute_process(COMMAND sh -c "command -v npm" OUTPUT_VARIABLE npm)
  string(COMPARE NOTEQUAL "${npm}" "" with_driver)
endif()

if(with_driver)
  set(fetched_nodes "${PROJECT_BINARY_DIR}/node")
  set(with_node "${CMAKE_COMMAND}" -E env "UGV_NODE_FOLDER=${fetched_nodes}"
    sh "${PROJECT_SOURCE_DIR}/scripts/with-node.sh")
  execute_process(COMMAND ${with_node} node -p process.execPath
    OUTPUT_VARIABLE NODE OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_VARIABLE said RESULT_VARIABLE failed)
  if(failed)
    # CMake breaks up a line that is not indented, and one of these is to be pasted.
    string(REPLACE "\n" "\n " said "${said}")
    message(FATAL_ERROR " ${said}A laptop can do without: --cmake-args -DUGV_BASE_DRIVER=OFF")
  endif()
  # The install has to run when the build folder is gone.
  file(RELATIVE_PATH fetched "${fetched_nodes}" "${NODE}")
  if(NOT fetched MATCHES "^\\.\\.")
    get_filename_component(fetched "${fetched}" DIRECTORY)
    install(PROGRAMS "${NODE}" DESTINATION "lib/node_modules/ugv-base/.node/${fetched}")
  endif()

  # npm works on a copy, so the source tree and a developer's node_modules stay as they are.
  set(npm_copy "${PROJECT_BINARY_DIR}/npm")
  add_custom_target(npm_package ALL
    COMMAND "${NODE}" "${PROJECT_SOURCE_DIR}/scripts/colcon/build.mjs" "${npm_copy}"
    VERBATIM)
else()
  message(STATUS "ugv_base is built without its driver, which needs npm; see docs/install.md")
endif()

function(install_launcher folder name to_lib subcommand)
  set(launcher "${PROJECT_BINARY_DIR}/launchers/${folder}/${name}")
  configure_file(scripts/colcon/launcher.sh.in "${launcher}" @ONLY)
  install(PROGRAMS "${launcher}" DESTINATION "${folder}")
endfunction()
install_launcher(lib/${PROJECT_NAME} ugv_base .. run)
install_launcher(lib/${PROJECT_NAME} ugv .. "")
install_launcher(bin ugv ../lib "")

install(DIRECTORY config launch msg_mappings DESTINATION share/${PROJECT_NAME}
  PATTERN __pycache__ EXCLUDE)

ament_package()

# Last, because rclnodejs makes its message types from the installed services.
if(with_driver)
  install(CODE "
    execute_process(
      COMMAND \"${NODE}\" \"${npm_copy}/scripts/colcon/install.mjs\"
        \"\$ENV{DESTDIR}\${CMAKE_INSTALL_PREFIX}\"
      RESULT_VARIABLE failed)
    if(failed)
      message(FATAL_ERROR \"The npm package could not be installed\")
    endif()")
endif()
