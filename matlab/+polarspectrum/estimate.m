function result = estimate(varargin)
    %ESTIMATE Estimate how long a count would take.
    %   R = polarspectrum.estimate(NAME, VALUE, ...) takes the options of "polarspectrum estimate".
    %   R.seconds is the time, and R.in_reach says whether spectrum would try.
    %
    %     r = polarspectrum.estimate('length', 64, 'dimension', 32, 'w_end', 12);
    result = polarspectrum.internal.call('estimate', varargin);
end
