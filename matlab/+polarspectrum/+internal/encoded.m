function item = encoded(value, name)
    %ENCODED The value of the option NAME, for JSON. _cli/matlab/values.py reads it.
    if isscalar(value) && isfield(value, 'json')
        value = value.json;  % of one of our results
    end
    if isstring(value) && isscalar(value)
        value = char(value);
    end
    if ischar(value) && size(value, 1) > 1 && all(value(:) == '0' | value(:) == '1')
        value = value - '0';  % rows of bits, as from dec2bin
    end
    inner = @(each) polarspectrum.internal.encoded(each, name);
    if ischar(value) && (isrow(value) || isempty(value)) && all(value ~= 0)
        kind = 'text';
        data = value;
    elseif iscell(value)
        kind = 'cell';
        data = cellfun(inner, value(:)', 'UniformOutput', false);
    elseif isstruct(value) && isscalar(value)
        kind = 'struct';
        data = structfun(inner, value, 'UniformOutput', false);
    elseif numel(value) > 2^28
        error('polarspectrum:badInput', '''%s'' of size %s is past the limit of 16384 by 16384', ...
              name, mat2str(size(value)));
    elseif (isnumeric(value) || islogical(value)) && isreal(value) && ismatrix(value)
        [kind, data] = entries(value);
    else
        error('polarspectrum:badInput', ...
              '''%s'' must be a line of text or a real matrix, not this %s of size %s', ...
              name, class(value), mat2str(size(value)));
    end
    item = struct('kind', kind, 'size', size(value));
    item.data = data;
end

function [kind, data] = entries(matrix)
    is_one = full(matrix == 1);
    if nnz(is_one) == nnz(matrix)
        kinds = {'bits', 'logical'};
        kind = kinds{1 + islogical(matrix)};
        data = repmat('0', 1, numel(matrix));
        data(is_one(:)) = '1';
    else
        kind = 'numbers';
        if isa(matrix, 'uint64')
            data = sprintf('%u ', matrix);
        elseif isinteger(matrix)
            data = sprintf('%d ', matrix);
        else
            data = sprintf('%.17g ', full(matrix));
        end
    end
end
