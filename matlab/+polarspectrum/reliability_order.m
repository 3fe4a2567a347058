function result = reliability_order(varargin)
    %RELIABILITY_ORDER Get the order of a construction, least reliable first.
    %   R = polarspectrum.reliability_order(NAME, VALUE, ...) takes the options of "polarspectrum
    %   reliability-order". R.order counts from 1, as 'sequence' and 'reliability' take it.
    %
    %     r = polarspectrum.reliability_order('mother_length', 1024, 'construction', 'pw');
    result = polarspectrum.internal.call('reliability_order', varargin);
end
