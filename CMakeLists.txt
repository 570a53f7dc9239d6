cmake_minimum_required(VERSION 3.16)
project(ugv_base)

find_package(action_msgs REQUIRED)
find_package(ament_cmake REQUIRED)
find_package(geometry_msgs REQUIRED)
find_package(rosidl_default_generators REQUIRED)

find_program(NODE node)
if(NODE)
  execute_process(COMMAND "${NODE}" --version OUTPUT_VARIABLE node_version)
  string(REGEX MATCH "[0-9.]+" node_version "${node_version}")
endif()
if(NOT NODE OR node_version VERSION_LESS 20.20.2)
  unset(NODE CACHE)
  message(FATAL_ERROR "ugv_base needs Node.js 20.20.2 or later on PATH; see docs/install.md")
endif()

file(GLOB interfaces RELATIVE "${PROJECT_SOURCE_DIR}" CONFIGURE_DEPENDS srv/*.srv action/*.action)
rosidl_generate_interfaces(${PROJECT_NAME} ${interfaces} DEPENDENCIES action_msgs geometry_msgs)
ament_export_dependencies(rosidl_default_runtime)

# npm works on a copy, so the source tree and a developer's node_modules stay as they are.
set(npm_copy "${PROJECT_BINARY_DIR}/npm")
add_custom_target(npm_package ALL
  COMMAND "${NODE}" "${PROJECT_SOURCE_DIR}/scripts/colcon/build.mjs" "${npm_copy}"
  VERBATIM)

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
install(CODE "
  execute_process(
    COMMAND \"${NODE}\" \"${npm_copy}/scripts/colcon/install.mjs\"
      \"\$ENV{DESTDIR}\${CMAKE_INSTALL_PREFIX}\"
    RESULT_VARIABLE failed)
  if(failed)
    message(FATAL_ERROR \"The npm package could not be installed\")
  endif()")
