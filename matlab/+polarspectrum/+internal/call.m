function result = call(command, pairs)
    %CALL Run a command, and raise its warnings and its error.
    %   The options travel in a file and every path in an environment variable, so the shell
    %   always gets the same text.
    request = struct('version', 1, 'command', command, 'folder', pwd, 'options', named(pairs));
    folder = tempname;
    mkdir(folder);
    cleanup = onCleanup(@() remove(folder));
    write(fullfile(folder, 'request.json'), jsonencode(request));

    program = polarspectrum.internal.program();
    status = launch(program, folder);
    file = fullfile(folder, 'reply.json');
    if ~isfile(file)
        error('polarspectrum:noAnswer', ...
              ['"%s" did not answer (status %d). Install polarspectrum with pip, and add the ' ...
               'folder that "polarspectrum matlab" prints, or setenv(''POLARSPECTRUM_PROGRAM'', ' ...
               'FILE) to name the program.'], program, status);
    end
    reply = polarspectrum.internal.decoded(jsondecode(fileread(file)));
    for k = 1:numel(reply.warnings)
        warning('polarspectrum:warning', '%s', reply.warnings{k});
    end
    if ~isempty(reply.identifier)
        error(reply.identifier, '%s', reply.error);
    end
    result = reply.result;
end

function options = named(pairs)
    if mod(numel(pairs), 2) ~= 0
        error('polarspectrum:badInput', ...
              'options come as NAME, VALUE, but there are %d arguments', numel(pairs));
    end
    options = struct();
    for k = 1:2:numel(pairs)
        name = pairs{k};
        if isstring(name)
            name = char(name);
        end
        if ~ischar(name) || ~isvarname(name)
            error('polarspectrum:badInput', ...
                  'argument %d must be the name of an option, such as ''w_end''', k);
        end
        value = pairs{k + 1};
        if strcmp(name, 'code') && isscalar(value) && isfield(value, 'code')
            value = value.code;  % of a whole result, such as a design
        end
        options.(name) = polarspectrum.internal.encoded(value, name);
    end
end

function write(path, text)
    file = fopen(path, 'w');
    if file < 0
        error('polarspectrum:failed', 'cannot write %s', path);
    end
    closer = onCleanup(@() fclose(file));
    if is_octave()
        fwrite(file, text);  % which is UTF-8 already
    else
        fwrite(file, unicode2native(text, 'UTF-8'));
    end
end

function status = launch(program, folder)
    restore = {set_for_now('POLARSPECTRUM_PROGRAM', program), ...
               set_for_now('POLARSPECTRUM_REQUEST', folder)};
    % The program would inherit our standard input, where the rest of a piped script may wait.
    if ispc
        % Without the @, cmd /c would strip the quotes that a path with spaces needs.
        status = system('@"%POLARSPECTRUM_PROGRAM%" matlab < NUL');
    else
        if ~is_octave()
            % MATLAB puts its own libraries first, and they can be too old for Python.
            folders = strsplit(getenv('LD_LIBRARY_PATH'), ':');
            others = folders(~strncmp(folders, [matlabroot '/'], numel(matlabroot) + 1));
            restore{3} = set_for_now('LD_LIBRARY_PATH', strjoin(others, ':'));
        end
        % Without exec, Ctrl-C would end the shell before the program has answered.
        status = system('exec "$POLARSPECTRUM_PROGRAM" matlab < /dev/null');
    end
end

function restore = set_for_now(name, value)
    before = getenv(name);
    restore = onCleanup(@() setenv(name, before));
    setenv(name, value);
end

function remove(folder)
    % Not delete, which would take brackets and stars in the path for a pattern.
    if is_octave()
        confirm_recursive_rmdir(false, 'local');
    end
    [~] = rmdir(folder, 's');
end

function answer = is_octave()
    answer = exist('OCTAVE_VERSION', 'builtin') ~= 0;
end
