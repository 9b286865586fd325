-- `cargo xtask lint` applies this to all the project's Lua.
std = "luajit"
globals = { "vim" }
max_line_length = 100
