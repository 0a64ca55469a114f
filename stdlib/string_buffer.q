# @quaternions carries

## StringTools:-StringBuffer()
## A string that grows, with the methods append, appendf, space, newline, clear and value.
## > b := StringTools:-StringBuffer(): b:-append("n ="): b:-appendf("%2d", 7): b:-value()
## "n = 7"
StringBuffer := proc($)
    module()
        export append, appendf, space, newline, clear, value;
        local pieces := table(), count := 0;
        append := proc(s::{string, symbol}, $) count := count + 1; pieces[count] := s; thismodule end proc;
        appendf := proc() append(sprintf(args)) end proc;
        space := proc(n::nonnegint := 1, $) append(sprintf("%*s", n, "")) end proc;
        newline := proc($) append("\n") end proc;
        clear := proc($) pieces := table(); count := 0; thismodule end proc;
        value := proc({clear::truefalse := false}, $)
            local n, text := cat("", seq(pieces[n], n = 1 .. count));
            if clear then pieces := table(); count := 0 end if;
            text
        end proc;
    end module
end proc:
